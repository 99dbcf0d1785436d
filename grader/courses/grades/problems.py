"""The problem that one student is set: the class's, or a variant of their own."""

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.courses.grades.counting import find_grade, lock_grade
from grader.exercises.assignment import Assignment
from grader.exercises.loading import parse_assignment
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade


def problem_in(source: str, grade: Grade | None) -> Assignment:
    exercise = parse_assignment(source)
    return exercise.with_variant(grade.variant) if grade and grade.variant else exercise


def problem_for(session: Session, assignment: CourseAssignment, enrolment: Enrolment) -> Assignment:
    """A variant is committed before it is first shown, so that nothing later can change it."""
    exercise = parse_assignment(assignment.source)
    if not exercise.is_personal:
        return exercise
    grade = find_grade(session, assignment.id, enrolment.id)
    if grade is None or grade.variant is None:
        number = _take_variant_number(session, assignment)
        keys = exercise.draw_variant(assignment.variant_seed, number)
        grade = lock_grade(session, assignment.id, enrolment.id)
        grade.variant = grade.variant or keys
        session.commit()
    return problem_in(assignment.source, grade)


def _take_variant_number(session: Session, assignment: CourseAssignment) -> int:
    count = CourseAssignment.variants_drawn
    taking = update(CourseAssignment).filter_by(id=assignment.id).values(variants_drawn=count + 1)
    drawn = session.scalars(taking.returning(count)).one()
    session.commit()  # no lock is held while the variant is generated
    return drawn - 1
