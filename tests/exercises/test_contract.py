"""What every kind in the registry promises, tried on the examples of docs/kinds/."""

import tomllib

import pytest
from pydantic import TypeAdapter

from grader.exercises.assignment import Assignment, AssignmentError, Preview, Task, WorkedStep
from grader.exercises.loading import build_assignment, parse_assignment
from grader.exercises.registry import KINDS, kind_class
from grader.exercises.report import FEEDBACK_LEVELS, Report
from grader.notation.errors import NotationError
from tests.support.documented import AUTOMATIC_KINDS, OVERVIEW, documented_example, section

NONSENSE = ["", " \n", "I have no idea, sorry!", "%%% ((( ???", "\x00\x01", "<?xml version='1.0'?><html/>"]


@pytest.fixture(params=AUTOMATIC_KINDS)
def example(request):
    return documented_example(request.param)


def survives_json(value, shape):
    adapter = TypeAdapter(shape)
    return adapter.validate_json(adapter.dump_json(value)) == value


def test_the_model_answer_and_the_documented_one_earn_everything(example):
    for answer in (example.assignment.solve(), example.right):
        report = example.assignment.grade(answer)
        assert (report.verdict, report.score) == ("correct", 1), report.summary


def test_a_spoiled_answer_earns_less_and_is_told_why(example):
    report = example.assignment.grade(example.spoiled)
    assert report.verdict == "incorrect", report.summary
    assert report.score < 1
    assert report.findings


def test_partial_credit_can_be_switched_off(example):
    strict = build_assignment({**tomllib.loads(example.source), "partial_credit": False})
    assert (strict.grade(example.spoiled).score, strict.grade(example.right).score) == (0, 1)


@pytest.mark.parametrize("nonsense", NONSENSE)
def test_nonsense_is_unreadable(example, nonsense):
    report = example.assignment.grade(nonsense)
    assert (report.verdict, report.score) == ("unreadable", 0)
    assert report.summary
    with pytest.raises(NotationError):
        example.assignment.preview(nonsense)


def test_windows_line_ends_change_nothing(example):
    for answer in (example.right, example.spoiled):
        assert example.assignment.grade(answer.replace("\n", "\r\n")) == example.assignment.grade(answer)


def test_reports_survive_json_at_every_feedback_level(example):
    for answer in (example.right, example.spoiled, ""):
        report = example.assignment.grade(answer)
        assert all(survives_json(report.shown_at(level), Report | None) for level in FEEDBACK_LEVELS)


def test_task_preview_and_working_have_something_to_show(example):
    assignment = example.assignment
    task, preview, working = assignment.task(), assignment.preview(example.spoiled), assignment.working()
    assert all([task.statement, task.hint, preview.summary, working])
    assert survives_json((task, preview, working), tuple[Task, Preview, list[WorkedStep]])


@pytest.mark.parametrize("kind", KINDS)
def test_the_example_is_sound(kind):
    assert documented_example(kind).assignment.concerns() == []


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in AUTOMATIC_KINDS])
def test_a_kind_that_staff_mark_gives_no_verdict_at_any_feedback_level(kind):
    example = documented_example(kind)
    for answer in (example.right, example.assignment.solve(), "I have no idea, sorry!"):
        report = example.assignment.grade(answer)
        assert (report.verdict, report.score, report.is_for_marking) == ("undecided", 0, True)
        assert all(report.shown_at(level) == report for level in FEEDBACK_LEVELS[1:])
        assert survives_json(report, Report)
        assert survives_json(example.assignment.preview(answer), Preview)


def test_a_misspelt_key_is_refused(example):
    with pytest.raises(AssignmentError, match="Did you mean 'prompt'"):
        parse_assignment(f'promt = "x"\n{example.source}')


@pytest.mark.parametrize("kind", KINDS)
def test_the_kind_and_each_of_its_keys_are_described(kind):
    model = kind_class(kind)
    assert model.__doc__
    assert [key for key, field in model.model_fields.items() if not field.description] == ["kind"]
    told = OVERVIEW + section(kind)
    assert [
        key for key in model.model_fields.keys() - Assignment.model_fields if f"`{key}`" not in told
    ] == []
