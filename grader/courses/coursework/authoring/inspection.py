"""Checking an assignment file before it is saved, for the editor's preview."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.courses.coursework.authoring.bounded import run_bounded
from grader.courses.errors import RefusalError
from grader.exercises.assignment import Assignment, AssignmentError, Concern, Task
from grader.exercises.credit import Credit, SampleMark
from grader.exercises.exhibits import Exhibit
from grader.exercises.loading import parse_assignment
from grader.exercises.report import Report
from grader.exercises.set_examples import set_examples

LARGEST_SOURCE = 100_000

_SAMPLE_SEED = 0


class Inspection(NamedTuple):
    concerns: list[Concern]
    task: Task | None = None
    model_answer: str | None = None
    is_personal: bool = False
    title: str = ""
    sample_marks: Sequence[SampleMark] = ()
    set_examples: Sequence[Exhibit] = ()

    @classmethod
    def failed(cls, message: str) -> "Inspection":
        return cls([Concern(severity="error", message=line) for line in message.splitlines()])

    @property
    def errors(self) -> list[str]:
        return [concern.message for concern in self.concerns if concern.severity == "error"]


def inspect_source(source: str, sample: int = 0) -> Inspection:
    """Check the source and build its preview. `sample` picks the variant of a personal assignment."""
    try:
        return _remembered(source, sample)
    except RefusalError as refusal:
        return Inspection.failed(str(refusal))


def errors_in(sources: Sequence[str]) -> list[list[str]]:
    return run_bounded(_errors_in, sources)


def try_answer(source: str, sample: int, answer: str) -> Report:
    """Grade an author's trial answer. Call it only if `inspect_source` gave a task."""
    return run_bounded(_try_answer, source, sample, answer)


@lru_cache(maxsize=32)
def _remembered(source: str, sample: int) -> Inspection:
    return run_bounded(_inspect, source, sample)


def _inspect(source: str, sample: int, *, with_marks: bool = True) -> Inspection:
    if len(source) > LARGEST_SOURCE:
        return Inspection.failed(f"An assignment can have up to {LARGEST_SOURCE:,} characters.")
    try:
        variant = _variant(source, sample)
        task, concerns = variant.task(), variant.concerns()
    except AssignmentError as error:
        return Inspection.failed(str(error))
    model_answer = None
    with suppress(AssignmentError):  # the concerns say why there is none
        model_answer = variant.solve()
    found = Inspection(concerns, task, model_answer, parse_assignment(source).is_personal, variant.title)
    found = found._replace(set_examples=set_examples(variant)) if with_marks else found
    return found._replace(sample_marks=_sample_marks(variant)) if with_marks and not found.errors else found


def _sample_marks(variant: Assignment) -> list[SampleMark]:
    try:
        marks = variant.sample_marks()
    except AssignmentError:  # there is no model answer to make slips in
        return []
    if variant.partial_credit:
        return marks
    return [mark._replace(credit=Credit(0, "Partial credit is off.")) for mark in marks]


def _errors_in(sources: Sequence[str]) -> list[list[str]]:
    return [_inspect(source, 0, with_marks=False).errors for source in sources]


def _try_answer(source: str, sample: int, answer: str) -> Report:
    return _variant(source, sample).grade(answer)


def _variant(source: str, sample: int) -> Assignment:
    assignment = parse_assignment(source)
    return assignment.with_variant(assignment.draw_variant(_SAMPLE_SEED, sample))
