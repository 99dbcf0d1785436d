"""Starts the parts, restarts one that dies, and leaves none behind."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from grader.store.settings import Settings

_GRACE_SECONDS = 8
_SHORTEST_RESTART_GAP_SECONDS = 2

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Part:
    name: str
    arguments: tuple[str, ...] = ()
    inherits: tuple[int, ...] = ()


class _Running:
    def __init__(self, part: Part, settings: Settings) -> None:
        self.part, self.started_at = part, time.monotonic()
        # A process group of its own lets us end the part with its children. Its standard input is a
        # lifeline: it closes if we are killed, and the part then ends itself.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "grader.cli.running.part", part.name, *part.arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,  # logs go to standard error; this is only Celery's chatter
            env={**os.environ, **settings.as_environment()},
            pass_fds=part.inherits,
            start_new_session=True,
        )

    def is_due_for_restart(self) -> bool:
        age = time.monotonic() - self.started_at
        return self.process.poll() is not None and age > _SHORTEST_RESTART_GAP_SECONDS

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()


def supervise(parts: Sequence[Part], settings: Settings, announce: Callable[[], bool]) -> None:
    """Run until Ctrl-C or SIGTERM. `announce` is called until it returns true."""
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, lambda received, _frame: signals.append(received))
    running: list[_Running] = []
    try:
        running.extend(_Running(part, settings) for part in parts)
        announced = False
        while not signals:
            announced = announced or announce()
            for index, one in enumerate(running):
                if one.is_due_for_restart():
                    log.warning("restarting", extra={"part": one.part.name, "exit": one.process.returncode})
                    one.kill()
                    running[index] = _Running(one.part, settings)
            time.sleep(0.1)
    finally:
        # The broker goes last, so that the others do not complain of its absence.
        _stop([one for one in running if one.part.name != "broker"])
        _stop([one for one in running if one.part.name == "broker"])


def _stop(running: Sequence[_Running]) -> None:
    for one in running:
        one.process.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    for one in running:
        with suppress(subprocess.TimeoutExpired):
            one.process.wait(max(0, deadline - time.monotonic()))
        one.kill()
