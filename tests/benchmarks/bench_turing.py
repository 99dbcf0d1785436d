"""The CPU time to grade Turing machines and traces, how many slips are repaired, and the worst inputs.

The machines are textbook ones. The slips are made up: a transition is left out, or has a wrong field.
"""

import sys
from random import Random
from statistics import median

from grader.exercises.loading import build_assignment
from grader.notation.turing.writing import write_turing_machine
from tests.benchmarks.measuring import in_new_process, print_head, print_row, timed
from tests.support.turing_machines import SUCCESSOR, TEXTBOOK, machine, slipped, turing, typed

EACH = 6
ANBN = {"kind": "turing", "set": TEXTBOOK["anbn"].set}
SWEEPS = "q1 a a R q1, q1 b b R q1, q1 _ a L q2, q2 a a L q2, q2 b b L q2, q2 _ a R q1, q0 X X S f"
RING = ", ".join(f"q{n} {a} {a} {'RL'[n % 2]} q{(n + 1) % 600}" for n in range(600) for a in "ab_")
FIVE_TAPES = "\n".join(
    f"p -> p: a, b, _ -> {symbol}, {move} | " + " | ".join([f"_ -> {symbol}, R"] * 4)
    for symbol in "ab"
    for move in "LR"
)
WORST = {
    "Walks over blanks": (ANBN, typed("q0 a a R q0, q0 b b R q0, q0 _ a R q0, q0 X X S f")),
    "Sweeps ever wider": (
        ANBN | {"steps": 300_000},
        typed(f"q0 a a S q1, q0 b b S q1, q0 _ _ S q1, {SWEEPS}"),
    ),
    "Branches without end": (ANBN, typed("q0 a a R q0, q0 b b R q0, q0 _ a R q0, q0 _ b R q0, q0 X X S f")),
    "Branches on five tapes": (ANBN, f"start: p\nfinal: none\n{FIVE_TAPES}"),
    "1,800 transitions that loop": (ANBN, typed(f"{RING}, q0 X X S f")),
    "Slow on each of 87,381 words": (
        {"kind": "turing", "regex": "(a+b+c+d)*"},
        typed(
            ", ".join(f"q0 {a} {a} R q0" for a in "abcd")
            + ", "
            + ", ".join(f"q{n} _ _ S q{n + 1}" for n in range(900)),
            final="q900",
        ),
    ),
    "A trace of 500 wrong steps": (
        {"kind": "trace", "machine": TEXTBOOK["anbncn"].text, "word": "aabbcc"},
        "\n".join(f"q1 {'a' * (n % 90)}b" for n in range(500)),
    ),
}


def grade(assignment, text):
    report = assignment.grade(text)
    report.model_dump_json()
    return report


def grade_worst(name):
    keys, text = WORST[name]
    return grade(build_assignment({"title": name, **keys}), text).verdict


def answers():
    """The group, the assignment and the answer. The first answer to an assignment pays for its test words."""
    random = Random(1)
    tasks = [
        (turing(set=book.set, solution=book.text), book.text, book.alphabet) for book in TEXTBOOK.values()
    ]
    for assignment, text, alphabet in [*tasks, (turing(machine=SUCCESSOR, inputs="{0,1}+"), SUCCESSOR, "01")]:
        yield from [("Right machines", assignment, text)] * 2
        for count, group in enumerate(("One slip", "Two slips", "Three slips"), 1):
            for _ in range(EACH):
                wrong = machine(text, alphabet)
                for _ in range(count):
                    wrong = slipped(wrong, random)
                yield group, assignment, write_turing_machine(wrong)
    for name, word in (("anbn", "aabb"), ("anbncn", "aabbcc"), ("palindromes", "abba"), ("copies", "ab#ab")):
        assignment = build_assignment(
            {"title": name, "kind": "trace", "machine": TEXTBOOK[name].text, "word": word}
        )
        lines = assignment.solve().splitlines()
        yield from (
            ("Traces", assignment, "\n".join(run)) for run in (lines, lines[:3] + lines[4:], lines[:5])
        )


def main():
    groups = {}
    for group, assignment, text in answers():
        groups.setdefault(group, []).append(timed(grade, assignment, text))
    groups["All"] = [result for results in groups.values() for result in results]
    print_head("Answers", "Number", "Median", "Slowest", "Incorrect ones repaired")
    for group, results in groups.items():
        times = [seconds * 1000 for seconds, _ in results]
        wrong = [report for _, report in results if report.verdict == "incorrect"]
        repaired = sum(any(finding.code == "repair" for finding in report.findings) for report in wrong)
        print_row(
            group,
            len(results),
            f"{median(times):,.0f} ms",
            f"{max(times):,.0f} ms",
            f"{repaired} of {len(wrong)}",
        )
    print("\nThe targets are a median of 50 ms, and none over 2 s.\n")
    print_head("Worst input", "CPU time", "Memory", "Verdict")
    verdicts = []
    for name in WORST:
        seconds, megabytes, verdict = in_new_process(grade_worst, name)
        verdicts.append(verdict)
        print_row(name, f"{seconds:.2f} s", f"{megabytes:.0f} MB", verdict)
    print("\nThe targets are 5 s and 500 MB.")
    is_sound = "correct" not in verdicts and all(r.verdict == "correct" for _, r in groups["Right machines"])
    sys.exit(0 if is_sound else "Wrong results.")


if __name__ == "__main__":
    main()
