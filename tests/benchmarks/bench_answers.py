"""The CPU time to grade one textbook-sized answer in process, and how many right answers are proved.

The answers are made up: a second grammar for each language, conversions in our way and in the ways of several
textbooks, and right answers with one slip. Each is timed once, from its text to the JSON of its report
with all feedback. A reference is prepared by the first answer that needs it, which is charged for that.
"""

import sys
from collections import defaultdict
from statistics import median, quantiles

from grader.notation.grammars.writing import write_grammar
from tests.benchmarks.measuring import print_head, print_row, timed
from tests.support.answers import assignment_for, right_answers, slipped_answers, textbook_answers
from tests.support.grammars import words_up_to

BRUTE_FORCE_LENGTH = 5


def attempts():
    """The group, the attempt, its further keys, and whether it is known to be right."""
    for attempt in right_answers():
        yield "Right: our conversions" if attempt.forms else "Right: another grammar", attempt, {}, True
    for attempt in textbook_answers(each=3):
        yield f"Right: {attempt.forms[0]}, textbook ways", attempt, {"empty_word": "either"}, True
    for attempt in slipped_answers():
        yield "With one slip", attempt, {}, False


def grade(assignment, text):
    report = assignment.grade(text)
    report.model_dump_json()
    return report


def is_sound(attempt, is_right, report):
    if is_right:
        return report.verdict == "correct"
    if report.verdict != "correct":
        return report.verdict == "incorrect"
    expected, given = (words_up_to(g, BRUTE_FORCE_LENGTH) for g in (attempt.reference, attempt.answer))
    return expected ^ given <= {()}


def print_group(name, results):
    times = sorted(seconds * 1000 for seconds, _ in results)
    proofs = [report.language.proved for _, report in results if report.verdict == "correct"]
    figures = median(times), quantiles(times, n=100, method="inclusive")[-1], times[-1]
    print_row(name, len(results), *(f"{ms:,.1f} ms" for ms in figures), f"{sum(proofs)} of {len(proofs)}")


def main():
    groups, faults = defaultdict(list), []
    for group, attempt, keys, is_right in attempts():
        assignment = assignment_for(attempt.reference, attempt.forms, **keys)
        seconds, report = timed(grade, assignment, write_grammar(attempt.answer))
        groups[group].append((seconds, report))
        if not is_sound(attempt, is_right, report):
            faults.append(f"{attempt.language}, {group}: {report.summary}")
    print_head("Answers", "Number", "Median", "99th percentile", "Slowest", "Correct ones proved")
    for name, results in groups.items():
        print_group(name, results)
    print_group("All", [result for results in groups.values() for result in results])
    print("\nThe targets are a median of 20 ms and a 99th percentile of 1,000 ms.")
    sys.exit("\n".join(["Wrong results:", *faults]) if faults else 0)


if __name__ == "__main__":
    main()
