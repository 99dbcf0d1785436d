"""The mistakes that a class shares on one assignment."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.grades.counting import IS_CLASS_WORK, ITS_GRADE
from grader.courses.grades.mistakes import describe_mistake
from grader.courses.grades.variants import variant_holder, variant_in
from grader.courses.reports.columns import Column
from grader.exercises.assignment import Assignment
from grader.exercises.classic_mistakes import CLASSIC_MISTAKES
from grader.exercises.exhibits import Exhibit
from grader.exercises.report import Finding, Report, Violation
from grader.notation.errors import NotationError
from grader.store.tables.assignments import AssignmentVersion
from grader.store.tables.work import Grade, Result, Submission

_LONGEST_TYPESET = 4_000  # a page reads eight examples


class GroupedSubmission(NamedTuple):
    id: int
    student_id: int
    length: int
    score: float
    scored_by_staff: bool
    has_comment: bool


class MistakeGroup(NamedTuple):
    key: str
    submissions: list[GroupedSubmission]

    @property
    def students(self) -> set[int]:
        return {one.student_id for one in self.submissions}

    @property
    def example_id(self) -> int:
        """The submission of median length: the shortest is often a fragment, the longest fits no slide."""
        return sorted(self.submissions, key=lambda one: (one.length, one.id))[
            (len(self.submissions) - 1) // 2
        ].id

    @property
    def marked_by_staff(self) -> int:
        return sum(one.scored_by_staff or one.has_comment for one in self.submissions)

    def solved_later(self, column: Column) -> int:
        """How many of the group's students have solved the assignment."""
        return sum(column.cell(student_id).state == "solved" for student_id in self.students)


@dataclass(frozen=True)
class Example:
    """One answer from a group, without its author."""

    variant: Assignment
    answer: str
    report: Report

    @property
    def heading(self) -> str:
        return describe_mistake(self.report)

    @property
    def causes(self) -> list[Finding]:
        return [finding for finding in self.report.findings if finding.code in CLASSIC_MISTAKES]

    @property
    def violations(self) -> list[Violation]:
        return self.report.form.violations if self.report.form else []

    @property
    def explanations(self) -> list[Finding]:
        """The findings that fit on a slide: the causes, and one finding with an exhibit."""
        shown = [one for one in self.report.findings if one.exhibits and one not in self.causes]
        return [*self.causes, *shown[:1]] or self.report.findings[:1]

    @cached_property
    def typeset(self) -> list[Exhibit]:
        """The answer as it was parsed, which drops any comment or heading that names its author."""
        if len(self.answer) > _LONGEST_TYPESET:
            return []
        try:
            return self.variant.preview(self.answer).exhibits
        except NotationError:  # it was read by an earlier release
            return []


def mistake_groups(session: Session, assignment_id: int) -> list[MistakeGroup]:
    """Group the incorrect submissions by mistake. The group with the most students comes first."""
    rows = session.execute(
        select(Submission.mistake, Submission.id, Submission.enrolment_id, func.length(Submission.answer))
        .add_columns(Submission.score, Submission.staff_score.is_not(None), Submission.staff_comment != "")
        .join(Submission.enrolment)
        .where(Submission.assignment_id == assignment_id, Submission.mistake.is_not(None), IS_CLASS_WORK)
        .order_by(Submission.id)
    )
    submissions = defaultdict(list)
    for key, *columns in rows:
        submissions[key].append(GroupedSubmission(*columns))
    groups = [MistakeGroup(*pair) for pair in submissions.items()]
    return sorted(groups, key=lambda group: (-len(group.students), -len(group.submissions)))


def submissions_in(session: Session, group: MistakeGroup, shown: Collection[str]) -> Sequence[Submission]:
    """Those of the group's submissions whose ids a page showed."""
    ids = [one.id for one in group.submissions if str(one.id) in shown]
    return session.scalars(select(Submission).where(Submission.id.in_(ids))).all()


def examples_of(session: Session, groups: Sequence[MistakeGroup]) -> list[Example]:
    """An example for each group, in the same order."""
    its_version = (AssignmentVersion.assignment_id == Submission.assignment_id) & (
        AssignmentVersion.number == Submission.version
    )
    rows = session.execute(
        select(Submission, AssignmentVersion.source, Grade)
        .join(AssignmentVersion, its_version)
        .join(Grade, ITS_GRADE)
        .where(Submission.id.in_([group.example_id for group in groups]))
        .options(joinedload(Submission.result).undefer(Result.report_json))
    )
    found = {
        submission.id: Example(
            variant_in(source, variant_holder(session, submission, grade)),
            submission.answer,
            submission.result.report,
        )
        for submission, source, grade in rows
        if submission.result
    }
    return [found[group.example_id] for group in groups]
