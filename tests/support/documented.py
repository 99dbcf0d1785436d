"""Each kind's example in docs/kinds/, with its right answer and a wrong one."""

import re
from pathlib import Path
from typing import NamedTuple

from grader.exercises.assignment import Assignment
from grader.exercises.loading import parse_assignment
from grader.exercises.registry import KINDS

_DOCS = Path(__file__).parents[2] / "docs"
_PAGES = [page.read_text(encoding="utf-8") for page in sorted(_DOCS.glob("kinds/*.md"))]
OVERVIEW = (_DOCS / "kinds.md").read_text(encoding="utf-8")

# Staff mark the answers of the other kinds.
AUTOMATIC_KINDS = [kind for kind in KINDS if kind != "written"]

_SLIP = re.compile(r"With\s+`([^`]+)`\s+in\s+place\s+of\s+`([^`]+)`")


class Example(NamedTuple):
    source: str
    assignment: Assignment
    right: str
    spoiled: str | None  # None if staff mark the kind


def best_verdict(kind):
    """The verdict on a model answer."""
    return "correct" if kind in AUTOMATIC_KINDS else "undecided"


def section(kind):
    pattern = re.compile(rf"^## {kind}\n(.*?)(?=^## |\Z)", re.DOTALL | re.MULTILINE)
    found = next(filter(None, map(pattern.search, _PAGES)), None)
    assert found, f"docs/kinds/ has no example of the kind {kind}"
    return found[1]


def documented_example(kind):
    source, right = re.findall(r"^```(?:toml|text)\n(.*?)^```", section(kind), re.DOTALL | re.MULTILINE)
    assignment = parse_assignment(source)
    assert assignment.kind == kind
    if kind not in AUTOMATIC_KINDS:
        return Example(source, assignment, right, None)
    slip = _SLIP.search(section(kind))
    assert slip, f"docs/kinds/ lacks a wrong answer for {kind}: With `WRONG` in place of `RIGHT`, ..."
    wrong_part, right_part = slip.groups()
    assert right_part in right
    return Example(source, assignment, right, right.replace(right_part, wrong_part))
