"""With this folder on PYTHONPATH, a remark in an answer makes a real worker misbehave while it grades it.

The product has no such switch, and no answer is known that does these things by itself.
"""

import os
import signal
import sys
import time
from pathlib import Path


def _misbehave(answer):
    if "// dawdle" in answer:
        Path(os.environ["GRADER_DATA"], "dawdler").write_text(f"{os.getpid()}\n")
        time.sleep(1)
    if "// die" in answer:
        os.kill(os.getpid(), signal.SIGKILL)
    if "// hang" in answer:
        signal.signal(signal.SIGUSR1, signal.SIG_IGN)  # deaf to the soft time limit
        time.sleep(120)
    if "// hog" in answer:
        bytearray(2 << 30)


if "worker" in sys.orig_argv and {"grader.cli.running.part", "celery"} & set(sys.orig_argv):
    from grader import Assignment

    _grade = Assignment.grade
    Assignment.grade = lambda self, answer: _misbehave(answer) or _grade(self, answer)
