"""The marks and causes that simulated students get for automata and expressions, and the time taken."""

import re
import sys
from collections import defaultdict
from random import Random
from statistics import quantiles
from typing import NamedTuple

from grader.exercises.classic_mistakes import CLASSIC_MISTAKES
from grader.exercises.loading import build_assignment
from tests.benchmarks.measuring import in_new_process, print_head, print_row, timed
from tests.support.machine_slips import (
    EXPRESSIONS,
    GRAPHS,
    NFAS,
    Machine,
    random_dfa,
    slipped_expression,
    slipped_machine,
)

ANSWERS_BY_SLIPS = {1: 20, 2: 8, 3: 5}
TARGET_SHARES = {1: 0.95, 2: 0.8, 3: 0.6}
UNRELATED = 0


class Trial(NamedTuple):
    sort: str
    exercise: int
    slips: int
    seconds: float
    percent: int
    is_guess: bool
    repaired: bool
    causes: list[bool]  # whether each is a slip that was made


def regular(answer, **keys):
    return build_assignment({"title": "T", "kind": "regular", "answer": answer, "hidden": True, **keys})


def exercises(random):
    for size in (3, 4, 5, 6, 8, 12):
        for letters in ("ab", "abc"):
            yield "DFA", "dfa", random_dfa(random, size, letters), {}
        yield "minimal DFA", "dfa", random_dfa(random, size), {"minimal": True, "complete": True}
    yield from (("NFA", "nfa", Machine.of(*parts), {}) for parts in NFAS)
    yield from (("transition graph", "transition-graph", Machine.of(*parts), {}) for parts in GRAPHS)
    yield from (("expression", "regex", text, {}) for text in EXPRESSIONS)


def answers(right, asked, random):
    for slips, number in ANSWERS_BY_SLIPS.items():
        for _ in range(number):
            if asked == "regex":
                yield slips, *slipped_expression(right, slips, random)
            else:
                machine, made = slipped_machine(right, slips, random, extra_edges=asked != "dfa")
                yield slips, machine.text, made
    for _ in range(4):
        if asked == "regex":
            yield UNRELATED, random.choice([text for text in EXPRESSIONS if text != right]), []
        else:
            yield UNRELATED, random_dfa(random, len(right.states), right.letters).text, []


def judged_causes(report, made, text):
    causes = [finding for finding in report.findings if finding.code in CLASSIC_MISTAKES]
    shown = [finding.exhibits[0] for finding in report.findings if finding.code == "marked-answer"]
    if not shown or shown[0].type != "text":
        return [any(c.code in codes and quote in c.message for codes, quote in made) for c in causes]

    def without_brackets(written, position):  # The report leaves needless ones out.
        return len(re.sub("[()]", "", written[:position]))

    spots = [without_brackets(text, spot) for spot in made]
    marks = [[without_brackets(shown[0].text, end) for end in mark] for mark in shown[0].marks]
    return [any(start - 1 <= spot <= end for spot in spots) for start, end in marks]


def trials():
    random = Random(0)
    for number, (sort, asked, right, keys) in enumerate(exercises(random)):
        assignment = regular(
            asked, **keys, **{"regex": right} if asked == "regex" else {"automaton": right.text}
        )
        for slips, text, made in answers(right, asked, random):
            seconds, report = timed(assignment.grade, text)
            if report.verdict == "incorrect":  # A slip can be harmless.
                is_guess = report.score_reason.startswith("This answer")
                repaired = any(finding.code == "repair" for finding in report.findings)
                causes = judged_causes(report, made, text)
                yield Trial(
                    sort, number, slips, seconds, round(100 * report.score), is_guess, repaired, causes
                )


def percentile(values, percent):
    return quantiles(values, n=100, method="inclusive")[percent - 1]


def spread(group):
    """The widest over the exercises, for one slip."""
    scores = defaultdict(list)
    for trial in group:
        if trial.slips == 1:
            scores[trial.exercise].append(trial.percent)
    return max(percentile(values, 95) - percentile(values, 5) for values in scores.values())


def share(flags):
    flags = list(flags)
    return sum(flags) / max(1, len(flags))


def costly_answers():
    random = Random(1)
    late_a = "(a|b)*a" + "(a|b)" * 8
    large = random_dfa(random, 40, "abc").text
    yield "an unrelated DFA of 40 states", "dfa", {"automaton": large}, random_dfa(random, 40, "abc").text
    edges = tuple(
        (f"q{random.randrange(200)}", random.choice("ab"), f"q{random.randrange(200)}") for _ in range(900)
    )
    for asked in ("dfa", "nfa"):
        yield (
            f"900 random transitions for a {asked.upper()}",
            asked,
            {"regex": late_a},
            Machine("q0", ("q1",), edges).text,
        )
    yield "an expression of 190 nodes", "regex", {"regex": late_a}, "(a*b*a|ab)*b" * 15
    yield "stars nested 60 deep", "regex", {"regex": late_a}, "(a" * 60 + "b)*" * 60
    yield (
        "62 symbols",
        "regex",
        {"regex": "Σ*abΣ", "alphabet": [*map(chr, [*range(48, 58), *range(65, 91), *range(97, 123)])]},
        "Σ*cdeΣ",
    )


def graded(asked, keys, text):
    return regular(asked, **keys).grade(text).verdict


def main():
    groups = defaultdict(list)
    for trial in trials():
        groups[trial.sort].append(trial)
    groups["all"] = everything = [trial for group in groups.values() for trial in group]
    print_head(
        *("Answers", "Number", "Repaired: 1 slip", "2", "3", "Widest spread", "Without guesses"),
        *("1 slip has a cause", "Causes true", "Unrelated with a cause", "Median", "99%"),
    )
    for name, group in groups.items():
        having = {slips: [t for t in group if t.slips == slips] for slips in (UNRELATED, *ANSWERS_BY_SLIPS)}
        repaired = {slips: share(t.repaired for t in having[slips]) for slips in ANSWERS_BY_SLIPS}
        true = share(cause for t in group if t.slips for cause in t.causes)
        times = [t.seconds for t in group]
        print_row(
            name,
            len(group),
            *(f"{value:.0%}" for value in repaired.values()),
            f"{spread(group):.0f}",
            f"{spread(t for t in group if not t.is_guess):.0f}",
            f"{share(bool(t.causes) for t in having[1]):.0%}",
            f"{true:.1%}",
            f"{sum(bool(t.causes) for t in having[UNRELATED])} of {len(having[UNRELATED])}",
            *(f"{1000 * percentile(times, percent):.0f} ms" for percent in (50, 99)),
        )
    guesses = share(t.is_guess for t in everything if t.slips == 1)
    print(f"\nSpreads are in points, for one slip. {guesses:.1%} of single slips leave a guess.\n")
    print_head("Costly answer", "Verdict", "CPU time", "Memory")
    is_bounded = True
    for name, *case in costly_answers():
        seconds, megabytes, verdict = in_new_process(graded, *case)
        print_row(name, verdict, f"{seconds:.1f} s", f"{megabytes:.0f} MB")
        is_bounded &= seconds < 5 and megabytes < 500
    is_repaired = all(repaired[slips] >= least for slips, least in TARGET_SHARES.items())
    is_quick = percentile(times, 50) <= 0.03 and percentile(times, 99) <= 1
    sys.exit(0 if is_repaired and true >= 0.98 and is_quick and is_bounded else 1)


if __name__ == "__main__":
    main()
