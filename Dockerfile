FROM python:3.11-slim AS build
RUN python -m venv /opt/grader
COPY . /source
RUN /opt/grader/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home grader && install -d -o grader -m 700 /data
COPY --from=build /opt/grader /opt/grader
ENV PATH=/opt/grader/bin:$PATH GRADER_DATA=/data PYTHONUNBUFFERED=1
USER grader
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["grader", "serve", "--host", "0.0.0.0"]
