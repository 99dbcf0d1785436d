# Set POSTGRES_PASSWORD and GRADER_SECRET_KEY, in the environment or in .env: see docs/operations.md.

x-grader: &grader
  build: .
  init: true
  restart: unless-stopped
  # Longer than the 8 s that a part gets to finish its work.
  stop_grace_period: 20s
  environment:
    GRADER_DATABASE_URL: postgresql://grader@postgres:5432/grader
    # Kept out of the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    GRADER_BROKER_URL: redis://redis:6379/0
    GRADER_SECRET_KEY: ${GRADER_SECRET_KEY:?set GRADER_SECRET_KEY}
    GRADER_PUBLIC_URL: ${GRADER_PUBLIC_URL:-}
    GRADER_PROXIES: ${GRADER_PROXIES:-}
    GRADER_ALLOW_PRIVATE_URLS: ${GRADER_ALLOW_PRIVATE_URLS:-}
    GRADER_SMTP_URL: ${GRADER_SMTP_URL:-}
    GRADER_MAIL_FROM: ${GRADER_MAIL_FROM:-}
    GRADER_WEB_PROCESSES: ${GRADER_WEB_PROCESSES:-}
    GRADER_WORKER_PROCESSES: ${GRADER_WORKER_PROCESSES:-}
    GRADER_TASK_SECONDS: ${GRADER_TASK_SECONDS:-}
    GRADER_TASK_MEGABYTES: ${GRADER_TASK_MEGABYTES:-}
    GRADER_METRICS_TOKEN: ${GRADER_METRICS_TOKEN:-}
    GRADER_LOG_LEVEL: ${GRADER_LOG_LEVEL:-}
  volumes:
    - data:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *grader
    command: [grader, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *grader
    command: [grader, web, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *grader
    command: [grader, worker]
    healthcheck:
      # Asks about this container's worker, so that a live one elsewhere does not hide its death.
      test: [CMD, grader, status, --worker]
      interval: 60s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: grader
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the image's set-up run answers on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, grader]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # The queue is in the database, so the broker keeps nothing.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
