"""The real service, as processes started by the `grader` command."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest import mock

import psutil
import pytest

from tests.support.databases import redis_url

# Only tells a hang from slow work: far longer than any one step takes, even on a busy machine.
STALL_SECONDS = 180


def eventually(probe, seconds=STALL_SECONDS, *, progress=lambda: None):
    """Wait for `probe` to give a true value, and return it.

    Fail once `progress` has given the same value for `seconds`. Pass it when waiting for many steps.
    """
    state, changed_at = progress(), time.monotonic()
    while not (value := probe()):
        if (current := progress()) != state:
            state, changed_at = current, time.monotonic()
        assert time.monotonic() - changed_at < seconds, f"no progress for {seconds} s"
        time.sleep(0.05)
    return value


def until_none_left(count):
    """Wait for `count` to give 0, for as long as it keeps changing."""
    eventually(lambda: not count(), progress=count)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def post_form(browser, url, page=None, **fields):
    token = re.search(r'name="csrf_token" value="([^"]+)"', browser.get(page or url).text)[1]
    return browser.post(url, data={"csrf_token": token, **fields})


def troublemaker():
    """Within this context, new workers misbehave on request: see tests/faults/troublemaker."""
    tests = Path(__file__).parents[1]
    paths = [str(tests / "faults" / "troublemaker"), *filter(None, [os.environ.get("PYTHONPATH")])]
    return mock.patch.dict(os.environ, PYTHONPATH=os.pathsep.join(paths))


def command_line(*arguments, program="grader"):
    return [sys.executable, "-m", program, *map(str, arguments)]


def run_grader(settings, *arguments, program="grader"):
    environment = {**os.environ, **settings.as_environment()}
    command = command_line(*arguments, program=program)
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=STALL_SECONDS)


class Running:
    def __init__(self, settings, command, log_path):
        self.settings, self._log_path = settings, log_path
        with log_path.open("w") as log:
            self.process = subprocess.Popen(
                command,
                env={**os.environ, **settings.as_environment()},
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    @property
    def output(self):
        return self._log_path.read_text()

    def wait_until(self, probe):
        """Like `eventually`, but fail at once if the process ends."""

        def look():
            assert self.process.poll() is None, self.output
            return probe()

        return eventually(look)

    def wait_for(self, pattern):
        return self.wait_until(lambda: re.search(pattern, self.output))

    @property
    def url(self):
        return self.wait_for(r"running at (\S+) ")[1]

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(STALL_SECONDS)


@contextmanager
def running(settings, *arguments, quietly=False, program="grader"):
    """Run `grader ARGUMENTS`, by default `serve` on a free port, and stop it afterwards."""
    log_path = settings.make_data_folder() / f"output-{time.monotonic_ns()}.log"
    service = Running(settings, command_line(*arguments or ("serve", "--port", 0), program=program), log_path)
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
