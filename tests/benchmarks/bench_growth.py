"""How time and memory grow when the grammars are ten times the usual size.

The reference is the grammar of expressions with 3 levels of operators (8 rules), and then with 39 (80 rules).
Each answer is graded in a new process, after a small one has loaded the code. The time includes preparing the
reference, and the memory is the peak of the whole process.
"""

import sys
from random import Random

from grader.formal.grammar import Grammar
from grader.formal.transformations.cnf import to_cnf
from grader.formal.transformations.left_recursion import remove_left_recursion
from grader.notation.grammars.writing import write_grammar
from tests.benchmarks.measuring import in_new_process, outcome, print_head, print_row, timed
from tests.support.answers import assignment_for
from tests.support.conversions import disguised
from tests.support.grammars import grammar

LEVELS = (3, 39)


def layered(levels):
    rules = "".join(f"E{n} -> E{n} op{n} E{n + 1} | E{n + 1}; " for n in range(levels))
    return grammar(f"{rules}E{levels} -> ( E0 ) | x")


def flat(levels):
    return grammar("E -> ( E ) | x" + "".join(f" | E op{n} E" for n in range(levels)))


def with_a_rule_lost(right):
    return Grammar(right.start, (*right.rules[:2], *right.rules[3:]))


def answers(levels):
    """The name, the forms, the answer and the verdict that it deserves."""
    reference = layered(levels)
    yield "Chomsky normal form", ("cnf",), disguised(to_cnf(reference), Random(0)), "correct"
    yield "No left recursion", ("no-left-recursion",), remove_left_recursion(reference), "correct"
    yield "Another grammar", (), flat(levels), "correct"
    yield "Chomsky normal form, a rule lost", ("cnf",), with_a_rule_lost(to_cnf(reference)), "incorrect"


def grade(reference, forms, text):
    assignment_for(grammar("S -> a"), ("cnf",)).grade("S -> b")
    return timed(assignment_for(reference, forms).grade, text)


def main():
    print_head("Answer", "Rules: reference", "Answer", "Time", "Memory", "Language")
    faults = []
    for cases in zip(*map(answers, LEVELS), strict=True):
        for reference, (name, forms, answer, verdict) in zip(map(layered, LEVELS), cases, strict=True):
            _, megabytes, (seconds, report) = in_new_process(grade, reference, forms, write_grammar(answer))
            costs = f"{seconds * 1000:,.0f} ms", f"{megabytes:.0f} MB"
            print_row(name, len(reference.rules), len(answer.rules), *costs, outcome(report.language))
            if report.verdict != verdict:
                faults.append(f"{name}: {report.summary}")
    sys.exit("\n".join(["Wrong results:", *faults]) if faults else 0)


if __name__ == "__main__":
    main()
