"""What the benchmarks of grading share."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import process_time


def timed(work, *arguments):
    """The CPU seconds that the work takes, and its result."""
    began = process_time()
    result = work(*arguments)
    return process_time() - began, result


def in_new_process(work, *arguments):
    """The CPU seconds, the peak megabytes of the whole process, and the result."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_with_memory, work, *arguments).result()


def _with_memory(work, *arguments):
    seconds, result = timed(work, *arguments)
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6, result


def outcome(language):
    if language is None:
        return "unreadable"
    if language.equal is None:
        return "undecided"
    if language.proved:
        return "proved equal" if language.equal else "differs"
    return f"agrees up to {language.checked_length}"


def print_head(*columns):
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
