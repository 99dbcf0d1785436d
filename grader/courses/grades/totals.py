"""A student's total on a homework. Pages, exports, webhooks and the LMS all take it from here."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import bindparam, or_, select
from sqlalchemy.orm import Session

from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.grades.waiting import waiting_grades
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.work import Grade

_STARTED = select(Grade.enrolment_id, Grade.assignment_id, Grade.score).where(
    Grade.assignment_id.in_(bindparam("parts")),
    or_(Grade.score.is_not(None), Grade.attempts_used > 0, Grade.awaits_review),
)
_OWN_STARTED = _STARTED.where(Grade.enrolment_id.in_(bindparam("enrolments")))
_PARTS = (
    select(CourseAssignment)
    .where(CourseAssignment.homework_id.in_(bindparam("homeworks")))
    .order_by(CourseAssignment.position, CourseAssignment.id)
    .execution_options(populate_existing=True)  # terms may change while the caller waits for a lock
)


@dataclass(slots=True)
class Total:
    """The points on one homework. The last four fields count its parts."""

    possible: float
    earned: float = 0
    scored: int = 0
    queued: int = 0  # an answer that could change the grade waits for the worker
    unmarked: int = 0  # such an answer waits for staff
    hidden: int = 0  # worked on, but the student may not see the score yet; in no other field

    @property
    def points(self) -> float | None:
        """The points so far. None while no part has a score."""
        return round(self.earned, 6) if self.scored else None

    @property
    def score(self) -> float | None:
        """The points so far, as a fraction from 0 to 1."""
        return min(1, round(self.earned / self.possible, 9)) if self.scored else None

    @property
    def is_settled(self) -> bool:
        return not (self.queued or self.unmarked or self.hidden)


@dataclass(frozen=True, eq=False)
class HomeworkTotals:
    homework: Homework
    parts: list[CourseAssignment]  # those that count, in order
    possible: float
    started: dict[int, Total] = field(default_factory=dict)  # by enrolment id, whatever its role

    def of(self, enrolment_id: int) -> Total:
        return self.started.get(enrolment_id) or Total(self.possible)


def homework_totals(
    session: Session,
    homeworks: Sequence[Homework],
    enrolment_ids: Collection[int] | None = None,
    *,
    seen_at: datetime | None = None,
) -> list[HomeworkTotals]:
    """The totals on each homework, of these people or of everyone, in four queries.

    They are as staff see them. With `seen_at`, each is as its student may see it at that moment.
    """
    totals = [
        HomeworkTotals(homework, parts, round(sum(terms_of(part).points for part in parts), 6))
        for homework, parts in zip(homeworks, _parts_that_count(session, homeworks), strict=True)
    ]
    places = {part.id: (one, terms_of(part), part.published) for one in totals for part in one.parts}
    waiting = waiting_grades(session, (part for one in totals for part in one.parts), enrolment_ids)
    query = _STARTED if enrolment_ids is None else _OWN_STARTED
    if seen_at:
        query = query.add_columns(Grade.extended_due, Grade.extended_closes)
    which = {"parts": list(places), "enrolments": list(enrolment_ids or ())}
    extension: list[datetime | None]
    for student, part_id, score, *extension in session.connection().execute(query, which).all():
        one, terms, published = places[part_id]
        total = one.started.get(student) or one.started.setdefault(student, Total(one.possible))
        if seen_at and not (published and _shows_scores(terms.extended(*extension), seen_at)):
            total.hidden += 1
            continue
        if score is not None:
            total.earned += score * terms.points
            total.scored += 1
        if wait := waiting.get((student, part_id)):
            total.queued += wait == "queued"
            total.unmarked += wait == "review"
    return totals


def _parts_that_count(session: Session, homeworks: Sequence[Homework]) -> list[list[CourseAssignment]]:
    """A part that is a draft is left out, unless the whole homework is one."""
    parts = defaultdict(list)
    for part in session.scalars(_PARTS, {"homeworks": [one.id for one in homeworks]}):
        parts[part.homework_id].append(part)
    return [[part for part in parts[one.id] if part.published or not one.published] for one in homeworks]


def _shows_scores(terms: StudentTerms, moment: datetime) -> bool:
    return terms.has_opened(moment) and terms.feedback_at(moment) != "none"
