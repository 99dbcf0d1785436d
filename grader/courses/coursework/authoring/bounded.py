"""Running a function in a process of its own, which is ended if it takes too long.

An author's half-written grammar can cost any amount of work, and a web process has students to serve.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from threading import BoundedSemaphore
from typing import TypeVar

from grader.courses.errors import RefusalError

Result = TypeVar("Result")

SECONDS = 20

_places = BoundedSemaphore(2)


def run_bounded(function: Callable[..., Result], *arguments: object) -> Result:
    """The function must be importable, and what it takes and gives must pickle."""
    if not _places.acquire(timeout=SECONDS / 4):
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
        _places.release()
    if child.returncode:
        raise RefusalError("The check failed on our side. The cause is in the server’s log.")
    result: Result = pickle.loads(child.stdout)
    return result


if __name__ == "__main__":
    _function, _arguments = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(pickle.dumps(_function(*_arguments)))
