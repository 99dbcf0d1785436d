"""The costliest answers that we can invent within the limits on size. None may take 5 s or 500 MB.

Each is graded in a new process, from its text to the JSON of its report, against a task with a shown grammar
and four forms, so that every check and all the feedback run. Memory is the peak of that whole process.
Then come answers just past each limit, which must be refused within 100 ms.
"""

import sys

from tests.benchmarks.measuring import in_new_process, outcome, print_head, print_row, timed
from tests.support.answers import assignment_for
from tests.support.extremes import extreme_cases, oversized_answers, typed
from tests.support.grammars import grammar

FORMS = ("cnf", "no-useless", "no-left-recursion", "unambiguous")
MOST_SECONDS = 5
MOST_MEGABYTES = 500


def grade(reference, text):
    report = assignment_for(reference, FORMS).grade(text)
    report.model_dump_json()
    return report.language


def within_the_limits():
    """Prints a table, and returns the names of the answers with a wrong result."""
    print_head("Answer", "Text", "Time", "Memory", "Language")
    faults, costs = [], []
    for name, reference, answer, equal in extreme_cases():
        text = typed(answer)
        seconds, megabytes, language = in_new_process(grade, reference, text)
        size = f"{len(text.encode()) / 1024:.1f} KB"
        print_row(name, size, f"{seconds:.2f} s", f"{megabytes:.0f} MB", outcome(language))
        costs.append((seconds, megabytes))
        if language is None or {equal, language.equal} == {True, False}:
            faults.append(name)
    seconds, megabytes = map(max, zip(*costs, strict=True))
    print(
        f"\nAt most {seconds:.2f} s (limit {MOST_SECONDS}) and {megabytes:.0f} MB (limit {MOST_MEGABYTES})."
    )
    return faults


def past_the_limits():
    print_head("Past the limit on", "Refused in")
    assignment, faults = assignment_for(grammar("S -> a"), FORMS), []
    for name, text in oversized_answers():
        seconds, report = timed(assignment.grade, text)
        print_row(name, f"{seconds * 1000:,.1f} ms")
        if report.verdict != "unreadable":
            faults.append(name)
    return faults


def main():
    faults = within_the_limits()
    print()
    faults += past_the_limits()
    sys.exit(f"Wrong results: {'; '.join(faults)}" if faults else 0)


if __name__ == "__main__":
    main()
