"""500 generated problems for each kind and difficulty: do their languages differ, and is the work the same?

Languages are told apart by enumerating their words up to length 6. A spread is the greatest distance of a
model answer's size from the median, in characters and in items (rules, steps or members). Times are CPU time:
the first problem pays for learning the usual size. `hard` has every trap that the kind can take.
Arguments choose other tasks, by their names in tests/support/variants.py.
"""

import sys
from statistics import median
from time import process_time
from typing import get_args

from grader.exercises.personal import Difficulty, Trap
from tests.support.exercises import exercise
from tests.support.variants import PERSONAL, answer_sizes, fingerprint, spread

SEED = 2024
COUNT = 500
TASKS = ["transform to CNF", "steps", "symbols, useless", "cyk", "derivation"]


def row(keys, difficulty):
    traps = list(get_args(Trap)) if difficulty == "hard" and keys["kind"] != "cyk" else []
    assignment = exercise(**keys, generate={"difficulty": difficulty, "traps": traps})
    problems, times = [], []
    for number in range(COUNT):
        began = process_time()
        problems.append(assignment.with_variant(assignment.draw_variant(SEED, number)))
        times.append(1000 * (process_time() - began))
    languages = len({fingerprint(problem.shown) for problem in problems})
    characters, items = zip(*map(answer_sizes, problems), strict=True)
    sizes = f"{median(items):.0f} | {spread(items):.0%} | {spread(characters):.0%}"
    return f"{languages} | {sizes} | {times[0]:.0f} | {median(times):.0f} | {max(times[1:]):.0f}"


def main(tasks):
    print("| Task | Difficulty | Languages | Median items | Spread, items | Spread, characters ", end="")
    print("| First, ms | Median, ms | Slowest later, ms |\n|---|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in tasks:
        for difficulty in get_args(Difficulty):
            print(f"| {name} | {difficulty} | {row(PERSONAL[name], difficulty)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or TASKS)
