"""Each kind's example in docs/kinds.md, with its right answer and a wrong one."""

import re
from pathlib import Path
from typing import NamedTuple

from grader.exercises.assignment import Assignment
from grader.exercises.loading import parse_assignment

MANUAL = (Path(__file__).parents[2] / "docs" / "kinds.md").read_text(encoding="utf-8")

# The replacement that spoils each kind's documented answer.
SLIPS = {
    "transform": ("T -> S B", "T -> B S"),
    "language": ("b b", "b"),
    "steps": ("a | b B | b", "a | b B"),
    "closure": ("S T", "T S"),
    "regular": ("r -b-> p", "r -b-> r"),
    "symbols": ("A, B", "B"),
    "cyk": ("{} {S}", "{S} {S}"),
    "derivation": ("aaB", "aAb"),
    "ambiguity": ("SSS", "aS"),
    "decide": ("yes", "no"),
    "words": ("aab\n", "ab\n"),
}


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
    return Example(source, assignment, right, right.replace(*SLIPS[kind]))
