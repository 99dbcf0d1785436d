"""Each kind's example in docs/kinds.md, with its right answer and a wrong one."""

import re
from pathlib import Path
from typing import NamedTuple

from grader.exercises.assignment import Assignment
from grader.exercises.loading import parse_assignment

MANUAL = (Path(__file__).parents[2] / "docs" / "kinds.md").read_text(encoding="utf-8")

_SLIP = re.compile(r"With\s+`([^`]+)`\s+in\s+place\s+of\s+`([^`]+)`")


class Example(NamedTuple):
    source: str
    assignment: Assignment
    right: str
    spoiled: str


def section(kind):
    found = re.search(rf"^## {kind}\n(.*?)(?=^## |\Z)", MANUAL, re.DOTALL | re.MULTILINE)
    assert found, f"docs/kinds.md has no example of the kind {kind}"
    return found[1]


def documented_example(kind):
    source, right = re.findall(r"^```(?:toml|text)\n(.*?)^```", section(kind), re.DOTALL | re.MULTILINE)
    assignment = parse_assignment(source)
    assert assignment.kind == kind
    slip = _SLIP.search(section(kind))
    assert slip, f"docs/kinds.md lacks a wrong answer for {kind}: With `WRONG` in place of `RIGHT`, ..."
    wrong_part, right_part = slip.groups()
    assert right_part in right
    return Example(source, assignment, right, right.replace(right_part, wrong_part))
