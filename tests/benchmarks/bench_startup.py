"""`grader check` on one answer, as a whole process: the median of 15 runs. The target is 0.3 s.

A first run, which is not counted, writes Python's bytecode to a scratch folder, as an installation would.
"""

import os
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from tests.benchmarks.measuring import print_head, print_row

RUNS = 15
ASSIGNMENT = """
title = "Convert to Chomsky normal form"
kind = "transform"
grammar = "S -> a S b | S S | ε"
forms = ["cnf"]
"""
RIGHT = "S -> A T | A B | S S\nT -> S B\nA -> a\nB -> b"
WRONG = RIGHT.replace(" | S S", "")


def run(command, environment):
    """The seconds on the clock, the CPU seconds, and the output."""
    began, before = perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.run(command, env=environment, capture_output=True, text=True).stdout
    return perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, output


def main(folder):
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder), "PYTHONDONTWRITEBYTECODE": ""}
    for name, text in {"task.toml": ASSIGNMENT, "right.txt": RIGHT, "wrong.txt": WRONG}.items():
        (folder / name).write_text(text, encoding="utf-8")
    check = [Path(sys.executable).with_name("grader"), "check", folder / "task.toml"]
    print_head("Process", "On the clock", "CPU")
    for name, command, expected in [
        ("Python alone", [sys.executable, "-c", "print('started')"], "started"),
        ("A right answer", [*check, folder / "right.txt"], ": correct"),
        ("A wrong answer, with all feedback", [*check, folder / "wrong.txt"], ": incorrect"),
    ]:
        _, *runs = (run(command, environment) for _ in range(1 + RUNS))
        clock, cpu, outputs = zip(*runs, strict=True)
        if not all(expected in output for output in outputs):
            sys.exit(f"Wrong result: {name}: {outputs[0]}")
        print_row(name, f"{median(clock):.3f} s", f"{median(cpu):.3f} s")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(Path(scratch))
