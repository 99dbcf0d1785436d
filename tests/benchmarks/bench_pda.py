"""Pushdown automata: textbook answers with no, one, two and three slips, and the costliest we can invent.

Textbook answers should take 50 ms at the median and never 2 s. No answer may take 5 s or 500 MB.
"""

import sys
from random import Random
from statistics import median

from grader.notation.machines.pushdown.reading import read_pda
from tests.benchmarks.measuring import in_new_process, outcome, print_head, print_row, timed
from tests.support.exercises import codes, exercise
from tests.support.pdas import TEXTBOOK, slipped

COUNTING, EQUAL = TEXTBOOK["a^n b^n"], TEXTBOOK["equal counts"]


def textbook_answers():
    print_head("Slips", "Answers", "Proved right", "Repair found", "Median", "Slowest")
    rng, every = Random(1), []
    assignments = {name: exercise(**case.keys) for name, case in TEXTBOOK.items()}
    for slips in range(4):
        results = []
        for name, case in TEXTBOOK.items():
            pda = read_pda(case.answer).pda
            if 2 * slips <= len(pda.moves):
                text = f"states: {', '.join(pda.states)}\n{slipped(case.answer, slips, rng)}"
                results.append(timed(assignments[name].grade, text))
        seconds, reports = zip(*results, strict=True)
        wrong = [report for report in reports if report.verdict == "incorrect"]
        proved = sum(report.verdict == "correct" and report.language.proved for report in reports)
        repaired = f"{sum('repair' in codes(report) for report in wrong)} of {len(wrong)}"
        print_row(
            slips, len(reports), proved, repaired, f"{median(seconds) * 1000:.0f} ms", f"{max(seconds):.2f} s"
        )
        every += seconds
    print(f"\nMedian {median(every) * 1000:.0f} ms (limit 50), slowest {max(every):.2f} s (limit 2).\n")


def random_moves(count, states, symbols, seed):
    rng = Random(seed)

    def string(letters, longest):
        return "".join(rng.choices(letters, k=rng.randint(0, longest))) or "ε"

    lines = (
        f"s{rng.randrange(states)} -> s{rng.randrange(states)}: "
        f"{string('ab', 1)}, {string(symbols, 1)} -> {string(symbols, 3)}\n"
        for _ in range(count)
    )
    return "".join(lines)


def costly_answers():
    """Each is a name, the assignment's keys, the answer, and whether it is known to be wrong."""
    dense = "".join(f"s{p} -> s{q}: ε, X -> XXXX | ε, X -> ε\n" for p in range(22) for q in range(22))
    yield "968 ε-moves among 22 states", COUNTING.keys, f"{COUNTING.answer}p -> s0: ε, ε -> X\n{dense}", False
    halving = "".join(f"p -> p: ε, X_{{{n}}} -> X_{{{n + 1}}}X_{{{n + 1}}}\n" for n in range(90))
    doubled = f"{COUNTING.answer}p -> p: ε, Z -> X_0 Y\n{halving}p -> f: ε, Y -> ε\n"
    yield "A run of 2^90 moves", COUNTING.keys, f"{doubled}p -> p: ε, X_{{90}} -> ε", True
    yield "An extra word of 2^90 symbols", COUNTING.keys, f"{doubled}p -> p: b, X_{{90}} -> ε", True
    long = "".join(f"p -> p: ε, {'A' * n} -> {'A' * 100}\n" for n in range(30, 90))
    yield "Pops and pushes of 100 symbols", COUNTING.keys, COUNTING.answer + long, False
    wide = "".join(f"p -> q: ε, A -> {'A' * n}\n" for n in range(60, 98))
    yield "Long pushes in a wrong answer", COUNTING.keys, COUNTING.answer + wide, True
    deep = f"{EQUAL.answer}p -> f: {'a' * 15}, {'A' * 15} -> ε\n"
    yield "A mistake at length 30", EQUAL.keys, deep, True
    yield "The same, against a set", {"kind": "pda", "set": "{ w in {a,b}* | #a(w) = #b(w) }"}, deep, True
    for count, states in ((30, 3), (100, 8), (100, 30), (300, 40), (990, 1), (990, 200)):
        moves = random_moves(count, states, "ABCZ", count)
        text = f"start: s0\nfinal: f\ns0 -> f: b, Z -> Z\n{moves}"
        yield f"{count} random moves, {states} states", EQUAL.keys | {"deterministic": True}, text, True
    quoted = "".join("p -> p: a, A -> " + f'"{n:020}"' * 9 + "\n" for n in range(900))
    yield "900 moves with quoted symbols", COUNTING.keys, COUNTING.answer + quoted, False


def grade(keys, text):
    report = exercise(**keys).grade(text)
    report.model_dump_json()
    return report.verdict, report.language


def the_costliest():
    """Prints a table, and returns the names of the wrong answers that passed."""
    print_head("Answer", "Time", "Memory", "Language")
    faults, costs = [], []
    for name, keys, text, is_wrong in costly_answers():
        seconds, megabytes, (verdict, language) = in_new_process(grade, keys, text)
        print_row(name, f"{seconds:.2f} s", f"{megabytes:.0f} MB", outcome(language))
        costs.append((seconds, megabytes))
        faults += [name] * (is_wrong and verdict == "correct")
    seconds, megabytes = map(max, zip(*costs, strict=True))
    print(f"\nAt most {seconds:.2f} s (limit 5) and {megabytes:.0f} MB (limit 500).")
    return faults


if __name__ == "__main__":
    textbook_answers()
    if passed := the_costliest():
        sys.exit(f"Wrong answers passed: {', '.join(passed)}")
