"""Starts the parts as processes, restarts one that dies, and stops them all at the end."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from tempfile import TemporaryFile

import click

from grader.cli.terminal import harmless
from grader.store.settings import Settings

_GRACE_SECONDS = 8
_RESTART_GAP_SECONDS = 2
# A part is failing once it has died so many times in a row, each time before it counted as started.
_FAILING_AFTER = 3
_STARTED_AFTER_SECONDS = 60
_FAILING_RESTART_GAP_SECONDS = 10
# After a death, the service is not announced as running until the new process has lasted this long.
_DOUBT_SECONDS = 10

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Part:
    name: str
    arguments: tuple[str, ...] = ()
    inherits: tuple[int, ...] = ()  # file descriptors


class _Supervised:
    def __init__(self, part: Part, settings: Settings) -> None:
        self.part, self._settings = part, settings
        self.failure: str | None = None  # the cause, while the part is failing
        self._early_deaths = 0
        self._start()

    def _start(self) -> None:
        self._started_at, self._is_dead = time.monotonic(), False
        self._cause_file = TemporaryFile()  # noqa: SIM115
        descriptor = self._cause_file.fileno()
        module = [sys.executable, "-P", "-m", "grader.cli.running.part"]
        # A process group of its own lets us end the part with its children. If we are killed, its
        # standard input closes, and it then ends itself.
        self.process = subprocess.Popen(
            [*module, self.part.name, str(descriptor), *self.part.arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,  # logs go to standard error; this is only Celery's banner
            env={**os.environ, **self._settings.as_environment()},
            pass_fds=(descriptor, *self.part.inherits),
            start_new_session=True,
        )

    @property
    def is_in_doubt(self) -> bool:
        """Whether the part has just died, but not yet often enough to be called failing."""
        is_recent = time.monotonic() - self._started_at < _DOUBT_SECONDS
        return is_recent and 0 < self._early_deaths < _FAILING_AFTER

    def keep_running(self) -> bool:
        """Restart the part if it is time. Return whether it has just failed again, or recovered."""
        age, was_failing = time.monotonic() - self._started_at, self.failure is not None
        if self._is_dead:
            if age > (_FAILING_RESTART_GAP_SECONDS if was_failing else _RESTART_GAP_SECONDS):
                self._start()
        elif self.process.poll() is not None:
            self._note_death()
            return self.failure is not None
        elif age > _STARTED_AFTER_SECONDS:
            self._early_deaths, self.failure = 0, None
            if was_failing:
                click.echo(f"The {self.part.name} process is running again.", err=True)
                return True
        return False

    def _note_death(self) -> None:
        self._cause_file.seek(0)
        cause, _, traceback = self._cause_file.read().decode(errors="replace").partition("\n")
        cause = cause or f"It ended with status {self.process.returncode}."
        self.kill()
        self._early_deaths += 1
        if self._early_deaths < _FAILING_AFTER:
            details = {"part": self.part.name, "exit": self.process.returncode, "cause": cause}
            log.warning("restarting", extra=details | ({"traceback": traceback} if traceback else {}))
        elif cause != self.failure:
            self.failure = cause
            click.echo(harmless(f"The {self.part.name} process keeps failing to start. {cause}"), err=True)

    def kill(self) -> None:
        if not self._is_dead:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.communicate()
            self._cause_file.close()
            self._is_dead = True


def supervise(
    parts: Sequence[Part],
    settings: Settings,
    announce: Callable[[], bool],
    report: Callable[[dict[str, str]], None],
) -> None:
    """Run until Ctrl-C or SIGTERM.

    `announce` is called until it returns true. `report` gets the cause for each failing part, whenever
    one fails again or recovers.
    """
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, lambda received, _frame: signals.append(received))
    running: list[_Supervised] = []
    try:
        running.extend(_Supervised(part, settings) for part in parts)
        announced = False
        while not signals:
            for one in running:
                if one.keep_running():
                    report({each.part.name: each.failure for each in running if each.failure})
            if not (announced or any(one.is_in_doubt for one in running)):
                announced = announce()
            time.sleep(0.1)
    finally:
        # The broker goes last, so that the others do not complain of its absence.
        _stop([one for one in running if one.part.name != "broker"])
        _stop([one for one in running if one.part.name == "broker"])
        if any(one.failure for one in running):
            report({})


def _stop(running: Sequence[_Supervised]) -> None:
    for one in running:
        one.process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    for one in running:
        with suppress(subprocess.TimeoutExpired):
            one.process.wait(max(0, deadline - time.monotonic()))
        one.kill()
