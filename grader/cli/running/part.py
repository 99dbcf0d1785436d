"""The process of one part, started by the supervisor. Each imports only what it runs."""

import gc
import os
import signal
import sys
import threading

from grader.cli.running.logs import configure_logging
from grader.store.settings import Settings


def _end_with_the_supervisor() -> None:
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


def run_part(name: str, arguments: list[str], settings: Settings) -> None:
    match name:
        case "broker":
            from grader.worker.broker import run_broker

            run_broker(settings)
        case "worker":
            from grader.worker.tasks import run_worker

            run_worker(settings)
        case "sweeper":
            from grader.worker.sweeper import run_sweeper

            run_sweeper(settings)
        case "web":
            from grader.web.server import run_web

            run_web(settings, listener=int(arguments[0]), demo="demo" in arguments)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_supervisor, daemon=True).start()
    gc.set_threshold(20_000, 5, 5)  # grading and SQLAlchemy make many small objects and few cycles
    settings = Settings.from_environment()
    configure_logging(settings.log_level)
    run_part(sys.argv[1], sys.argv[2:], settings)
