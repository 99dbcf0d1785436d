"""Running a function in a separate process, which is killed if it takes too long.

Checking a half-written grammar can take any amount of work, and must not hold up students' requests.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from threading import BoundedSemaphore
from typing import TypeVar

from grader.courses.errors import RefusalError

Value = TypeVar("Value")

SECONDS = 20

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
    if child.returncode:
        raise RefusalError("The check failed on our side. The cause is in the server’s log.")
    result: Value = pickle.loads(child.stdout)
    return result


if __name__ == "__main__":
    _function, _arguments = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(pickle.dumps(_function(*_arguments)))
