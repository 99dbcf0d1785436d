"""The process of one part, as the supervisor starts it: `part NAME DESCRIPTOR ARGUMENT...`.

If the part fails, it writes the cause to the file descriptor: one line, then any traceback.
"""

import gc
import os
import signal
import sys
import threading
import traceback

from grader.cli.running.logs import configure_logging
from grader.store.settings import ServiceError, Settings


def _end_with_the_supervisor() -> None:
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


def run_part(part: str, arguments: list[str], settings: Settings) -> None:
    """Each part imports only what it runs."""
    match part:
        case "broker":
            from grader.worker.embedded_broker import run_broker

            run_broker(settings)
        case "worker":
            from grader.worker.tasks import run_worker

            run_worker(settings, name=arguments[0])
        case "sweeper":
            from grader.worker.sweeper import Sweeper

            Sweeper(settings, name=arguments[0]).run()
        case "web":
            from grader.web.server import run_web

            run_web(settings, listener=int(arguments[0]), demo="demo" in arguments)


def _describe(error: Exception) -> str:
    if isinstance(error, ServiceError):
        return str(error)
    first_line = f"{type(error).__name__}: {error}".splitlines()[0]
    return f"{first_line}\n{traceback.format_exc()}"


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_supervisor, daemon=True).start()
    gc.set_threshold(20_000, 5, 5)  # grading and SQLAlchemy make many small objects and few cycles
    settings = Settings.from_environment()
    configure_logging(settings.log_level)
    part, descriptor, *arguments = sys.argv[1:]
    try:
        run_part(part, arguments, settings)
    except Exception as error:
        os.write(int(descriptor), _describe(error).encode(errors="backslashreplace"))
        sys.exit(1)
