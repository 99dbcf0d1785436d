"""The ready course in assignments/."""

from itertools import groupby
from pathlib import Path
from typing import get_args

import pytest

from grader.exercises.loading import load_assignment
from grader.exercises.registry import KINDS, kind_class
from grader.formal.forms import Form
from tests.support.documented import best_verdict

FILES = sorted(
    (Path(__file__).parents[3] / "assignments").glob("*.toml"), key=lambda path: int(path.stem.split("-")[0])
)


def course(kind=None):
    return [assignment for assignment in map(load_assignment, FILES) if kind in (None, assignment.kind)]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_model_answer_earns_everything_and_nothing_is_amiss(path):
    assignment = load_assignment(path)
    variant = assignment.with_variant(assignment.draw_variant(7, 3))
    report = variant.grade(variant.solve())
    assert report.verdict == best_verdict(assignment.kind), report.summary
    assert assignment.concerns() == []
    assert variant.prompt
    assert variant.working()


def test_it_is_numbered_without_gaps_and_keeps_each_topic_together():
    assert len(FILES) >= 40
    assert [int(path.stem.split("-")[0]) for path in FILES] == list(range(1, len(FILES) + 1))
    topics = [topic for topic, _ in groupby(assignment.topic for assignment in course())]
    assert all(topics)
    assert len(topics) == len(set(topics))
    assert len({assignment.title for assignment in course()}) == len(FILES)


def test_it_covers_every_kind_and_every_form():
    assert {assignment.kind for assignment in course()} == set(KINDS)
    stages = [forms for assignment in course("steps") for forms in assignment.stages]
    asked = [*stages, *(getattr(assignment, "forms", []) for assignment in course())]
    assert {form for forms in asked for form in forms} == set(get_args(Form))


@pytest.mark.parametrize(
    ("kind", "key"),
    [
        ("symbols", "ask"),
        ("decide", "ask"),
        ("closure", "operation"),
        ("regular", "answer"),
        ("derivation", "order"),
    ],
)
def test_it_covers_every_choice_of_a_kind(kind, key):
    choices = get_args(kind_class(kind).model_fields[key].annotation)
    assert {getattr(assignment, key) for assignment in course(kind)} == set(choices)


def test_every_kind_that_can_be_personal_is_so_once():
    able = [kind for kind in KINDS if "generate" in kind_class(kind).model_fields]
    assert sorted(assignment.kind for assignment in course() if assignment.is_personal) == sorted(able)
