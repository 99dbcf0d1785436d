"""Assignments built from a few keys, and grammars as students would type them."""

from grader.exercises.loading import build_assignment
from grader.formal.grammar import Variable


def spaced(form):
    return " ".join(s.name if isinstance(s, Variable) else s for s in form) or "ε"


def typed(grammar):
    return "\n".join(f"{left.name} -> {spaced(right)}" for left, right in grammar.rules)


def exercise(kind, grammar=None, **keys):
    """The grammar may be text or a value."""
    given = {} if grammar is None else {"grammar": grammar if isinstance(grammar, str) else typed(grammar)}
    return build_assignment({"title": "A task", "kind": kind, **given, **keys})


def codes(report, level="repair"):
    return [finding.code for finding in report.shown_at(level).findings]
