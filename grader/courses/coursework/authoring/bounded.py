"""Running a function in a separate process, which is stopped if it takes too much time or memory.

Checking a half-written grammar can take any amount of work, and must not hold up students' requests.
"""

import os
import pickle
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import BoundedSemaphore
from typing import TypeVar

from grader.courses.errors import RefusalError

Value = TypeVar("Value")

SECONDS, MEGABYTES = 20, 1000
_OUT_OF_MEMORY = 3  # the child's exit status

_slots = BoundedSemaphore(2)


def run_bounded(function: Callable[..., Value], *arguments: object) -> Value:
    """Call the function in a child process. It must be importable; its arguments and result must pickle."""
    if not _slots.acquire(timeout=SECONDS / 4):
        raise RefusalError("The server is busy checking other assignments. Try again in a moment.")
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((function, arguments)),
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            timeout=SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise RefusalError(f"The check was stopped after {SECONDS} seconds. Try a smaller task.") from None
    finally:
        _slots.release()
    if child.returncode == _OUT_OF_MEMORY:
        raise RefusalError(f"The check was stopped at {MEGABYTES:,} MB of memory. Try a smaller task.")
    if child.returncode:
        raise RefusalError("The check failed on our side. The cause is in the server’s log.")
    result: Value = pickle.loads(child.stdout)
    return result


def _serve() -> None:
    with suppress(ValueError):  # A lower limit is already set, or the system has none.
        resource.setrlimit(resource.RLIMIT_DATA, (MEGABYTES * 10**6,) * 2)
    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        sys.stdout.buffer.write(pickle.dumps(function(*arguments)))
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)


if __name__ == "__main__":
    _serve()
