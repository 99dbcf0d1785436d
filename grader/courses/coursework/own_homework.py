"""A student's view of a homework. It is built from their standings, so it holds only what they may see."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from sqlalchemy.orm import Session

from grader.courses.coursework.homework import parts_of
from grader.courses.coursework.own_work import Standing, most_pressing, standings_on
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.grades.totals import Total
from grader.courses.grades.visibility import is_visible
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Enrolment


@dataclass(frozen=True)
class HomeworkStanding:
    """Where one student stands on one homework at one moment."""

    homework: Homework
    problems: dict[int, Standing]
    """By their number on the sheet, which stays the same as others open. There is at least one."""
    openings: list[datetime]
    """When each of the problems that are still to open does."""

    @property
    def standings(self) -> list[Standing]:
        return list(self.problems.values())

    @cached_property
    def typical(self) -> Standing:
        """A problem with the terms that most of them have for this student. They head the sheet."""
        counts = Counter(map(_shared_terms, self.standings))
        return max(self.standings, key=lambda one: counts[_shared_terms(one)])

    def has_own_dates(self, standing: Standing) -> bool:
        own, typical = standing.terms, self.typical.terms
        return (own.due, own.closes) != (typical.due, typical.closes)

    @cached_property
    def pressing(self) -> Standing | None:
        return most_pressing(self.standings)

    @property
    def is_closed(self) -> bool:
        return not self.openings and all(one.is_closed for one in self.standings)

    @cached_property
    def total(self) -> Total:
        """The points on the problems that have opened."""
        scored = [(one.score, one.terms.points) for one in self.standings if one.score is not None]
        waits = Counter(one.waits_for for one in self.standings)
        return Total(
            possible=sum(one.terms.points for one in self.standings),
            earned=sum(score * points for score, points in scored),
            scored=len(scored),
            queued=waits["queued"],
            unmarked=waits["review"] + waits["marking"],
            hidden=waits["release"],
        )

    def number_of(self, assignment: CourseAssignment) -> int | None:
        return next((number for number, one in self.problems.items() if one.assignment is assignment), None)

    def neighbours(self, number: int) -> tuple[Standing | None, Standing | None]:
        """The problems before and after the one with this number."""
        before = max((other for other in self.problems if other < number), default=0)
        after = min((other for other in self.problems if other > number), default=0)
        return self.problems.get(before), self.problems.get(after)


def _shared_terms(standing: Standing) -> StudentTerms:
    return replace(standing.terms, points=0, opens=None)


def standing_on_homework(
    session: Session, homework: Homework, enrolment: Enrolment, moment: datetime, *, for_staff: bool = False
) -> HomeworkStanding | None:
    """None if no problem is visible. Staff also get those that have not opened, and a draft homework."""
    parts = [one for one in parts_of(session, homework) if one.published or not homework.published]
    shown = parts if for_staff else [one for one in parts if is_visible(one, moment)]
    return _of(homework, parts, standings_on(session, shown, enrolment, moment)) if shown else None


def by_homework(
    assignments: Sequence[CourseAssignment], standings: Sequence[Standing]
) -> list[HomeworkStanding]:
    """Group the standings on a course's visible assignments. Those outside any homework are left out."""
    homeworks = dict.fromkeys(one.assignment.homework for one in standings)
    return [
        _of(homework, [one for one in assignments if one.homework is homework and one.published], standings)
        for homework in homeworks
        if homework
    ]


def _of(
    homework: Homework, parts: Sequence[CourseAssignment], standings: Sequence[Standing]
) -> HomeworkStanding:
    standing_of = {one.assignment: one for one in standings}
    problems = {number: standing_of[part] for number, part in enumerate(parts, 1) if part in standing_of}
    openings = (terms_of(part).opens for part in parts if part not in standing_of)
    return HomeworkStanding(homework, problems, sorted(filter(None, openings)))
