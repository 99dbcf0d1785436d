"""Repairs, marks and causes for simulated students who make one, two or three known slips.

    python -m tests.benchmarks.bench_repair [--fraction 0.2] [--only NAME] [--misses [SORT ...]]

The students and the oracle share no code with the search for a repair. Only the public report is observed.
A named cause is true when its code and its place both fit one slip that was made. A general code fits all
that it covers (`rule-lost` any loss of rules, `typo` any one symbol changed or pair swapped), and so does a
mistake that would have given the very same answer. `tests/support/simulated_students` has the details.
"""

import sys
from argparse import ArgumentParser
from collections import defaultdict
from math import ceil
from random import Random
from time import process_time
from typing import NamedTuple

from grader.exercises.report import Report
from tests.support.simulated_students.answers import Answer, typed, unrelated, with_slips
from tests.support.simulated_students.converting import CONCEPTUAL
from tests.support.simulated_students.exercises import HIDDEN, OTHER, SORTS, Exercise, exercises
from tests.support.simulated_students.judging import PLACE_CODES, causes, is_true, repair_outcome
from tests.support.simulated_students.slips import MECHANICAL

# For each exercise, by the number of slips. An answer with none is unrelated.
ANSWERS = {1: 24, 2: 7, 3: 5, 0: 3}
LEAST_REPAIRED = {1: 0.95, 2: 0.8, 3: 0.6}
MOST_SPREAD, LEAST_TRUE = 10, 0.98
MOST_SECONDS = {"median": (50, 0.03), "99th percentile": (99, 1), "worst": (100, 5)}
MISSES = ("unrepaired", "refuted", "score", "cause", "place", "unrelated", "slow")


class Trial(NamedTuple):
    exercise: Exercise
    answer: Answer
    report: Report
    seconds: float
    outcome: str

    @property
    def is_repaired(self):
        return self.outcome in ("proved", "checked")

    @property
    def percent(self):
        return round(100 * self.report.score)

    def truths(self, *, places):
        found = [f for f in causes(self.report) if (f.code in PLACE_CODES) == places]
        return [is_true(finding, self.answer) for finding in found]


def run(fraction, only):
    """Each answer has a seed of its own, so a part of the run has the same answers as the whole."""
    everything = list(exercises())
    for exercise in everything:
        if only not in f"{exercise.name} {exercise.sort}":
            continue
        seen = set()
        for slips, number in ANSWERS.items():
            for index in range(ceil(number * fraction)):
                random = Random(f"{exercise.name} {slips} {index}")
                answer = (
                    with_slips(exercise, slips, random) if slips else unrelated(exercise, everything, random)
                )
                if answer and answer.text not in seen:
                    seen.add(answer.text)
                    yield graded(exercise, answer)


def graded(exercise, answer):
    assignment, began = exercise.assignment, process_time()
    report = assignment.grade(answer.text)
    seconds = process_time() - began
    return Trial(exercise, answer, report, seconds, repair_outcome(exercise, answer, report))


def percentile(values, percent):
    """By nearest rank."""
    return sorted(values)[max(0, ceil(len(values) * percent / 100) - 1)]


def share(flags):
    return f"{sum(flags) / len(flags):.1%} of {len(flags)}" if flags else "none"


def having(count, trials):
    return [trial for trial in trials if len(trial.answer.slips) == count]


def single_slip_scores(trials):
    scores = defaultdict(list)
    for trial in having(1, trials):
        scores[trial.exercise.name].append(trial.percent)
    return scores


def spreads(trials):
    return {name: percentile(s, 95) - percentile(s, 5) for name, s in single_slip_scores(trials).items()}


def print_tables(trials):
    print("| Verified repair | One slip | Two slips | Three slips |\n|---|--:|--:|--:|")
    for sort in (*SORTS.values(), OTHER, HIDDEN, "all"):
        group = [trial for trial in trials if sort in (trial.exercise.sort, "all")]
        shares = (share([trial.is_repaired for trial in having(count, group)]) for count in LEAST_REPAIRED)
        print(f"| {sort} | {' | '.join(shares)} |")
    print("\n| One slip | Repaired | Median score | Named causes true | Places true |\n|---|--:|--:|--:|--:|")
    for kind in (*MECHANICAL, *CONCEPTUAL):
        if group := [trial for trial in having(1, trials) if trial.answer.slips[0].kind == kind]:
            named, places = ([t for trial in group for t in trial.truths(places=p)] for p in (False, True))
            repaired, median = [t.is_repaired for t in group], percentile([t.percent for t in group], 50)
            print(f"| {kind} | {share(repaired)} | {median}% | {share(named)} | {share(places)} |")


def figures(trials):
    """Yield (name, figure, target, whether it is met)."""
    slipped, strangers = [trial for trial in trials if trial.answer.slips], having(0, trials)
    for count, least in LEAST_REPAIRED.items():
        flags = [trial.is_repaired for trial in having(count, trials)]
        name = f"Repaired, {count} slip{'s' * (count > 1)}"
        yield name, share(flags), f"{least:.0%}", sum(flags) >= least * len(flags)
    yield "Repairs proved", share([t.outcome == "proved" for t in trials if t.is_repaired]), "", True
    refuted = sum(trial.outcome == "refuted" for trial in trials)
    yield "Repairs refuted by the oracle", refuted, 0, not refuted

    spread = spreads(trials)
    widest = max(spread, key=spread.get)
    figure = f"median {percentile(spread.values(), 50)}, widest {spread[widest]} ({widest})"
    yield (
        "One slip: points from the 5th to the 95th percentile",
        figure,
        MOST_SPREAD,
        spread[widest] <= MOST_SPREAD,
    )
    one_rule = spreads([t for t in having(1, trials) if t.answer.slips[0].kind in MECHANICAL])
    yield "Exercises within that spread", share([s <= MOST_SPREAD for s in spread.values()]), "", True
    yield "The same, for slips in one rule", share([s <= MOST_SPREAD for s in one_rule.values()]), "", True

    named, places = ([t for trial in slipped for t in trial.truths(places=p)] for p in (False, True))
    is_met = bool(named) and sum(named) >= LEAST_TRUE * len(named)
    yield "Named causes that are a slip that was made", share(named), f"{LEAST_TRUE:.0%}", is_met
    yield "Places that are a slip's", share(places), "", True
    yield "Answers given a cause or a place", share([bool(causes(t.report)) for t in slipped]), "", True
    blamed = [bool(causes(trial.report)) for trial in strangers]
    yield "Unrelated answers given one", share(blamed), "0%", not any(blamed)
    yield "Best score of an unrelated answer", f"{max((t.percent for t in strangers), default=0)}%", "", True
    passed = sum(trial.report.verdict == "correct" for trial in trials)
    yield "Wrong answers called correct", passed, 0, not passed

    for name, (percent, most) in MOST_SECONDS.items():
        seconds = percentile([trial.seconds for trial in trials], percent)
        yield f"CPU time, {name}", f"{1000 * seconds:.0f} ms", f"{1000 * most:.0f} ms", seconds <= most


def misses_of(trial, usual_score):
    slips = len(trial.answer.slips)
    tests = {
        "unrepaired": slips and trial.outcome == "none",
        "refuted": trial.outcome == "refuted",
        "score": slips == 1 and abs(trial.percent - usual_score) > MOST_SPREAD,
        "cause": slips and not all(trial.truths(places=False)),
        "place": slips and not all(trial.truths(places=True)),
        "unrelated": not slips and causes(trial.report),
        "slow": trial.seconds > 1,
    }
    return [name for name in MISSES if tests[name]]


def print_misses(trials, wanted):
    usual = {name: percentile(scores, 50) for name, scores in single_slip_scores(trials).items()}
    for trial in trials:
        exercise, answer, report = trial[:3]
        misses = misses_of(trial, usual.get(exercise.name))
        if set(misses) & set(wanted):
            print(
                f"### {', '.join(misses)}: {exercise.name} ({exercise.sort}), {1000 * trial.seconds:.0f} ms"
            )
            print(f"{exercise.keys['grammar'].strip()}\n-- answer\n{answer.text}")
            for slip in answer.slips:
                lost, gained = (
                    [f"{left.name} -> {typed(right)}" for left, right in rules] for rules in slip[1:3]
                )
                print(f"-- {slip.kind}: lost {lost}, gained {gained}, true codes {sorted(slip.codes)}")
            print(f"-- {report.verdict}, {trial.percent}%: {report.score_reason or report.summary}")
            for finding in report.findings:
                if finding.level in ("location", "repair"):
                    false = "FALSE " * (finding.level == "location" and not is_true(finding, answer))
                    print(f"-- {false}{finding.code} {finding.lines}: {finding.message}")
            print()


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fraction", type=float, default=1, help="the share of each exercise's answers")
    parser.add_argument("--only", default="", help="a part of an exercise's name or sort")
    parser.add_argument("--misses", nargs="*", choices=MISSES, help="print these misses, or all")
    options = parser.parse_args()
    sent = list(run(options.fraction, options.only))
    trials = [trial for trial in sent if trial.report.verdict != "unreadable"]
    if not trials:
        parser.error("no exercise has this name or sort, or the fraction is not above 0")
    if options.misses is not None:
        print_misses(trials, options.misses or MISSES)
    print_tables(trials)
    rows = list(figures(trials))
    print("\n| Measure | Found | Target |\n|---|--:|--:|")
    for name, figure, target, is_met in rows:
        print(f"| {name} | {figure} | {target}{'' if is_met else ' **missed**'} |")
    sizes = [len(trial.answer.grammar.rules) for trial in trials]
    print(f"\n{len(trials)} answers to {len({trial.exercise for trial in trials})} exercises,", end=" ")
    print(f"with {min(sizes)} to {max(sizes)} rules (median {percentile(sizes, 50)}).")
    print(f"Another {len(sent) - len(trials)} were sent back as unreadable, which costs a student nothing.")
    sys.exit(0 if all(is_met for *_, is_met in rows) else 1)


if __name__ == "__main__":
    main()
