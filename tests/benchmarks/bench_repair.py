"""How often one random slip in a right CNF answer gets a verified repair, and how long such answers take.

Each repair is checked again by code that shares nothing with the product: a brute-force enumerator for the
language, and the definition for the form.
"""

import sys
from collections import defaultdict
from functools import cache
from random import Random
from statistics import quantiles
from time import process_time
from typing import NamedTuple

from grader.exercises.loading import build_assignment
from grader.formal.grammar import Variable
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import LANGUAGES, random_grammar
from tests.support.grammars import words_up_to
from tests.support.slips import CNF_STYLES, SLIPS, repaired, slipped

RANDOM_GRAMMARS = 32
TARGET_SHARE, TARGET_SECONDS = 0.85, 1.0


class Trial(NamedTuple):
    groups: tuple[str, ...]
    rules: int
    seconds: float
    outcome: str  # "proved", "checked", "none" or "refuted"


def given_grammars(random):
    for pair in LANGUAGES.values():
        yield from (("textbook grammars", given) for given in pair)
    drawn = (random_grammar(random, variables=random.randint(3, 5)) for _ in range(10_000))
    rich = (given for given in drawn if len(words_up_to(given, 5)) >= 6)
    yield from (("random grammars", next(rich)) for _ in range(RANDOM_GRAMMARS))


def is_cnf(grammar):
    on_right = {symbol for rule in grammar.rules for symbol in rule.right}
    shapes = ((left, [isinstance(s, Variable) for s in right]) for left, right in grammar.rules)
    return all(
        shape in ([True, True], [False]) or (not shape and left == grammar.start and left not in on_right)
        for left, shape in shapes
    )


@cache
def oracle_words(grammar, alphabet_size):
    return words_up_to(grammar, 7 if alphabet_size <= 2 else 5)


def outcome_of(given, answer, report):
    if (mended := repaired(answer, report)) is None:
        return "none"
    expected, found = (oracle_words(grammar, len(given.terminals)) for grammar in (given, mended))
    if not is_cnf(mended) or found not in (expected, expected - {()}):
        return "refuted"
    return (
        "proved" if any(f.code == "repair" and "proved" in f.message for f in report.findings) else "checked"
    )


def trials():
    random = Random(0)
    for source, given in given_grammars(random):
        keys = {"title": "CNF", "kind": "transform", "grammar": write_grammar(given), "forms": ["cnf"]}
        assignment = build_assignment(keys)
        for style, convert in CNF_STYLES.items():
            right = convert(given)
            for kind in SLIPS:
                if (answer := slipped(right, kind, random)) is None:
                    continue
                text = write_grammar(answer)
                began = process_time()
                report = assignment.grade(text)
                seconds = process_time() - began
                if report.verdict == "incorrect":  # A slip in a redundant rule leaves an answer right.
                    outcome = outcome_of(given, assignment.standard.read(text).grammar, report)
                    yield Trial(("all", kind, style, source), len(answer.rules), seconds, outcome)


def share_repaired(group):
    return sum(trial.outcome in ("proved", "checked") for trial in group) / len(group)


def percentile(values, percent):
    return quantiles(values, n=100, method="inclusive")[percent - 1]


def main():
    groups = defaultdict(list)
    for trial in trials():
        for name in trial.groups:
            groups[name].append(trial)
    print("| Wrong answers | Number | Repaired | Of those, proved | Median | 95% | Slowest |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in ("all", *SLIPS, *CNF_STYLES, "textbook grammars", "random grammars"):
        group = groups[name]
        outcomes, times = [trial.outcome for trial in group], [trial.seconds for trial in group]
        proved = outcomes.count("proved") / max(1, outcomes.count("proved") + outcomes.count("checked"))
        figures = [f"{1000 * t:.0f} ms" for t in (percentile(times, 50), percentile(times, 95), max(times))]
        print(
            f"| {name} | {len(group)} | {share_repaired(group):.1%} | {proved:.1%} | {' | '.join(figures)} |"
        )

    everything = groups["all"]
    sizes = [trial.rules for trial in everything]
    refuted = sum(trial.outcome == "refuted" for trial in everything)
    print(f"\nAnswers have {min(sizes)} to {max(sizes)} rules (median {percentile(sizes, 50):.0f}).", end=" ")
    print(f"Times are CPU time for the whole report. Repairs refuted by the oracle: {refuted}.")
    is_quick = percentile([trial.seconds for trial in everything], 95) <= TARGET_SECONDS
    sys.exit(0 if share_repaired(everything) >= TARGET_SHARE and is_quick and not refuted else 1)


if __name__ == "__main__":
    main()
