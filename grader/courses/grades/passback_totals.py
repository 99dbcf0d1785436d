"""Keeping a homework's total up to date in an LMS gradebook.

No grade's lock covers a total, so it is worked out under the lock of its cell. Of two workers who grade two
parts at once, the later then sees both. Cells are locked last in a transaction, after any grade.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime

from sqlalchemy import bindparam, event, inspect, select, update
from sqlalchemy.orm import Session, object_session

from grader.courses.grades.passback_cells import (
    Owed,
    Place,
    lock_cells_at,
    places_in,
    queue_scores,
    shown_from,
)
from grader.courses.grades.totals import HomeworkTotals, homework_totals
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn
from grader.store.tables.work import Grade

_PLACES = places_in(LtiColumn.homework_id == bindparam("homework"))
_CHANGED_TOTALS, _CHANGED_HOMEWORKS = "changed totals", "changed homeworks"


def offer_totals_on_commit(session: Session, homework_id: int, enrolment_ids: Iterable[int]) -> None:
    """Queue these students' totals as the transaction ends, for every LMS column that lacks them."""
    session.info.setdefault(_CHANGED_TOTALS, defaultdict(set))[homework_id].update(enrolment_ids)


def catch_up_on_commit(session: Session, *homework_ids: int | None) -> None:
    """Have the sweeper offer everyone's totals again, after a change to what these homeworks consist of."""
    session.info.setdefault(_CHANGED_HOMEWORKS, set()).update(filter(None, homework_ids))


def owed_totals(
    session: Session, homework_id: int, enrolment_ids: Collection[int], moment: datetime
) -> dict[int, Owed]:
    """Each student's total as they may see it. A hidden score is left out, and its part counts as pending."""
    homework = session.get_one(Homework, homework_id, populate_existing=True)
    [totals] = homework_totals(session, [homework], enrolment_ids, seen_at=moment)
    changes_at = _next_shown(session, totals, moment)
    owed = {}
    for student in enrolment_ids:
        total, later = totals.of(student), changes_at.get(student)
        # With nothing to show yet, the LMS keeps what it has.
        due = later if total.hidden and not (total.scored or total.unmarked) else moment
        pending = total.unmarked + total.hidden
        owed[student] = Owed(total.score, total.possible, due if homework.published else None, pending, later)
    return owed


def _next_shown(session: Session, totals: HomeworkTotals, moment: datetime) -> dict[int, datetime]:
    """When the next of each student's hidden scores comes into view, by enrolment id."""
    students = [student for student, total in totals.started.items() if total.hidden]
    if not students:
        return {}
    parts = {part.id: part for part in totals.parts}
    query = select(Grade).where(Grade.assignment_id.in_(parts), Grade.enrolment_id.in_(students))
    first: dict[int, datetime] = {}
    for grade in session.scalars(query, execution_options={"populate_existing": True}):
        shown = shown_from(parts[grade.assignment_id], grade, moment)
        if shown and shown > moment:
            first[grade.enrolment_id] = min(shown, first.get(grade.enrolment_id, shown))
    return first


def _offer_totals(session: Session, homework_id: int, enrolment_ids: Collection[int]) -> None:
    rows = session.execute(_PLACES, {"homework": homework_id, "enrolments": list(enrolment_ids)})
    if places := [Place._make(row) for row in rows]:
        cells, moment = lock_cells_at(session, places), now()
        owed = owed_totals(session, homework_id, {place.enrolment_id for place in places}, moment)
        queue_scores(session, cells, owed, moment)


# A part that comes, goes or is given other points changes the total of students who never touched it.
@event.listens_for(CourseAssignment, "after_insert")
@event.listens_for(CourseAssignment, "after_update")
def _note_changed_part(_mapper: object, _connection: object, part: CourseAssignment) -> None:
    changes = inspect(part).attrs
    is_changed = any(changes[name].history.has_changes() for name in ("homework_id", "source", "published"))
    if is_changed and (session := object_session(part)):
        catch_up_on_commit(session, part.homework_id, *changes["homework_id"].history.deleted)


@event.listens_for(Session, "before_commit")
def _offer_what_changed(session: Session) -> None:
    session.flush()
    for homework_id, students in sorted(session.info.pop(_CHANGED_TOTALS, {}).items()):
        _offer_totals(session, homework_id, students)
    if homeworks := session.info.pop(_CHANGED_HOMEWORKS, None):
        session.execute(
            update(LtiColumn).where(LtiColumn.homework_id.in_(homeworks)).values(catch_up_at=now())
        )
