"""Deciding which grades to send to an LMS gradebook, and when. `grader.lms.lti.scores` sends them.

Students can see a score in the LMS, so it is held back until the feedback level lets them see it here.
"""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import bindparam, update
from sqlalchemy.orm import Session

from grader.courses.grades.passback_cells import (
    Owed,
    Place,
    lock_cells_at,
    places_in,
    queue_scores,
    shown_from,
)
from grader.courses.grades.passback_totals import catch_up_on_commit, offer_totals_on_commit
from grader.courses.grades.terms import stated_terms
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn
from grader.store.tables.work import Grade

_PLACES = places_in(LtiColumn.assignment_id == bindparam("assignment"))


def owed_grade(assignment: CourseAssignment, grade: Grade, moment: datetime) -> Owed:
    due = shown_from(assignment, grade, moment)
    return Owed(
        grade.score, stated_terms(assignment).points, due, int(grade.awaits_marking), grade_id=grade.id
    )


def offer_grades(session: Session, assignment: CourseAssignment, grades: Sequence[Grade]) -> None:
    """Queue each locked grade, and the total that it is part of, for every LMS column that lacks it."""
    students = [grade.enrolment_id for grade in grades]
    if assignment.homework_id:
        offer_totals_on_commit(session, assignment.homework_id, students)
    rows = session.execute(_PLACES, {"assignment": assignment.id, "enrolments": students})
    if places := [Place._make(row) for row in rows]:
        cells, moment = lock_cells_at(session, places), now()
        owed = {grade.enrolment_id: owed_grade(assignment, grade, moment) for grade in grades}
        queue_scores(session, cells, owed, moment)


def catch_up_soon(session: Session, assignment: CourseAssignment) -> None:
    """Have the sweeper offer the assignment's grades and its homework's totals again."""
    session.execute(update(LtiColumn).filter_by(assignment_id=assignment.id).values(catch_up_at=now()))
    catch_up_on_commit(session, assignment.homework_id)
