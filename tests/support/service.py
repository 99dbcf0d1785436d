"""The real service, as processes started by the `grader` command."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from tests.support.databases import redis_url


def eventually(probe, seconds=60):
    """The first true value that `probe` gives."""
    deadline = time.monotonic() + seconds
    while not (value := probe()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s"
        time.sleep(0.05)
    return value


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def post_form(browser, url, page=None, **fields):
    token = re.search(r'name="csrf_token" value="([^"]+)"', browser.get(page or url).text)[1]
    return browser.post(url, data={"csrf_token": token, **fields})


def command_line(*arguments):
    return [sys.executable, "-m", "grader", *map(str, arguments)]


def run_grader(settings, *arguments):
    environment = {**os.environ, **settings.as_environment()}
    return subprocess.run(
        command_line(*arguments), env=environment, capture_output=True, text=True, timeout=120
    )


class Running:
    def __init__(self, settings, arguments, log_path):
        self.settings, self._log_path = settings, log_path
        with log_path.open("w") as log:
            self.process = subprocess.Popen(
                command_line(*arguments),
                env={**os.environ, **settings.as_environment()},
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    @property
    def output(self):
        return self._log_path.read_text()

    def wait_for(self, pattern):
        def look():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return eventually(look)

    @property
    def url(self):
        return self.wait_for(r"running at (\S+) ")[1]

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)


@contextmanager
def running(settings, *arguments, quietly=False):
    """`grader ARGUMENTS`, by default `serve` on a free port, stopped afterwards."""
    log_path = settings.make_data_folder() / f"output-{time.monotonic_ns()}.log"
    service = Running(settings, arguments or ("serve", "--port", 0), log_path)
    try:
        yield service
    finally:
        service.stop()
        if not quietly:
            print(service.output)  # pytest shows it when the test fails


@pytest.fixture
def service_settings(settings, backend):
    """SQLite goes with the embedded broker, and PostgreSQL with Redis."""
    broker_url = redis_url() if backend == "postgresql" else None
    return settings.model_copy(update={"broker_url": broker_url, "worker_processes": 2})


@pytest.fixture
def service(service_settings):
    """`grader serve` on the database that `classroom` and `session` use."""
    with running(service_settings) as service:
        service.wait_for("running at")
        yield service
