"""The assignment as one student gets it: their own variant if it is personal, or else the class's."""

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses.grades.rows import find_grade, lock_grade
from grader.exercises.assignment import Assignment
from grader.exercises.loading import parse_assignment
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.merges import AnsweredVariant
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, Submission


def variant_in(source: str, holder: Grade | AnsweredVariant | None) -> Assignment:
    """Parse the source, applying the stored variant if there is one."""
    parsed = parse_assignment(source)
    return parsed.with_variant(holder.variant) if holder and holder.variant else parsed


def variant_holder(
    session: Session, submission: Submission, grade: Grade | None
) -> Grade | AnsweredVariant | None:
    """The row with the variant that the submission answers. That is its grade, unless a merge changed it."""
    if grade and grade.variant:
        return session.scalar(select(AnsweredVariant).filter_by(submission_id=submission.id)) or grade
    return grade


def variant_for(session: Session, assignment: CourseAssignment, enrolment: Enrolment) -> Assignment:
    """The student's variant. The first call draws and commits it, so that it never changes once shown."""
    parsed = parse_assignment(assignment.source)
    if not parsed.is_personal:
        return parsed
    grade = find_grade(session, assignment.id, enrolment.id)
    if grade is None or grade.variant is None:
        number = _take_variant_number(session, assignment)
        keys = parsed.draw_variant(assignment.variant_seed, number)
        grade = lock_grade(session, assignment.id, enrolment.id)
        grade.variant = grade.variant or keys
        session.commit()
    return variant_in(assignment.source, grade)


def _take_variant_number(session: Session, assignment: CourseAssignment) -> int:
    count = CourseAssignment.variants_drawn
    taking = update(CourseAssignment).filter_by(id=assignment.id).values(variants_drawn=count + 1)
    drawn = session.scalars(taking.returning(count)).one()
    session.commit()  # no lock is held while the variant is generated
    return drawn - 1
