"""Ordering, publishing and deleting a course's homeworks and assignments, and releasing their solutions."""

from collections.abc import Collection

from sqlalchemy import delete, exists, func, or_, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.homework import homeworks_of, lock_homework, parts_of, record, renumber
from grader.courses.errors import RefusalError
from grader.courses.grades.passback import catch_up_soon
from grader.courses.grades.rows import lock_grades
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework, HomeworkAllowance
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.work import Grade, Submission


def set_published(
    session: Session, assignment: CourseAssignment, published: bool, actor: User | None
) -> None:
    if assignment.published != published:
        if published and assignment.homework and not assignment.homework.published:
            raise RefusalError(
                f"“{assignment.title}” is part of “{assignment.homework.title}”, which is a draft. "
                "Publish the homework."
            )
        assignment.published = published
        catch_up_soon(session, assignment)
        detail = "Published." if published else "Made it a draft."
        audit.record_on(session, actor, assignment, "assignment.published", detail)


def set_solution_released(
    session: Session, assignment: CourseAssignment, released: bool, actor: User
) -> None:
    if assignment.solution_released != released:
        assignment.solution_released = released
        detail = "Released the solution." if released else "Hid the solution."
        audit.record_on(session, actor, assignment, "assignment.solution", detail)


def set_homework_published(session: Session, homework: Homework, published: bool, actor: User) -> None:
    """Publish the homework and all its parts, or make them drafts."""
    lock_homework(session, homework)
    if homework.published != published:
        homework.published = published
        record(
            session, actor, homework, "homework.published", "Published." if published else "Made it a draft."
        )
    for part in parts_of(session, homework):
        set_published(session, part, published, actor)


def set_solutions_released(session: Session, homework: Homework, released: bool, actor: User) -> None:
    lock_homework(session, homework)
    if homework.solutions_released != released:
        homework.solutions_released = released
        detail = "Released the solutions." if released else "Hid the solutions."
        record(session, actor, homework, "homework.solutions", detail)
    for part in parts_of(session, homework):
        set_solution_released(session, part, released, actor)


def move_homework(session: Session, homework: Homework, places: int) -> None:
    lock_homework(session, homework)
    listed = homeworks_of(session, homework.course)
    place = max(0, listed.index(homework) + places)
    listed.remove(homework)
    listed.insert(place, homework)
    for position, one in enumerate(listed, start=1):
        one.position = position
    renumber(session, homework.course)


def move(session: Session, course: Course, slugs: Collection[str], places: int) -> None:
    """Move these assignments together, `places` down the list. A negative number moves them up.

    None leaves its homework.
    """
    lock(session, course)
    listed = assignments_of(session, course)
    moved = [assignment for assignment in listed if assignment.slug in slugs]
    others = [assignment for assignment in listed if assignment.slug not in slugs]
    place = max(0, listed.index(moved[0]) + places) if moved else 0
    renumber(session, course, [*others[:place], *moved, *others[place:]])


def students_started(session: Session, course: Course) -> dict[int, int]:
    """How many students have used an attempt, by the id of the assignment."""
    query = select(Grade.assignment_id, func.count()).join(Enrolment).where(Grade.attempts_used > 0)
    query = query.filter_by(course_id=course.id, role="student", active=True).group_by(Grade.assignment_id)
    return dict(session.execute(query).all())


def holds_work(session: Session, assignment: CourseAssignment) -> bool:
    """Whether it has answers, overrides, extensions or extra attempts. Instructors' try-outs are not work."""
    answers = select(Submission.id).filter_by(assignment_id=assignment.id).join(Enrolment)
    kept_by_homework = exists().where(
        HomeworkAllowance.homework_id == assignment.homework_id,
        HomeworkAllowance.enrolment_id == Grade.enrolment_id,
        HomeworkAllowance.extended_due.is_not_distinct_from(Grade.extended_due),
        HomeworkAllowance.extra_attempts == Grade.extra_attempts,
    )
    allowed = or_(Grade.extended_due.is_not(None), Grade.extra_attempts > 0)
    by_hand = Grade.override_score.is_not(None) | (allowed & ~kept_by_homework)
    return bool(
        session.scalar(answers.where((Enrolment.role != "instructor") | ~Submission.is_try_out).limit(1))
        or session.scalar(select(Grade.id).where(Grade.assignment_id == assignment.id, by_hand).limit(1))
    )


def delete_assignment(session: Session, assignment: CourseAssignment, actor: User) -> None:
    lock(session, assignment)
    lock_grades(session, Grade.assignment_id == assignment.id)  # waits for an answer that is being stored
    if holds_work(session, assignment):
        raise RefusalError(
            f"“{assignment.title}” has answers, scores or extensions, which would be lost. "
            "Make it a draft to hide it."
        )
    detail = f"Deleted “{assignment.title}”."
    audit.record(session, actor, "assignment.deleted", detail, course_id=assignment.course_id)
    catch_up_soon(session, assignment)  # its homework's total changes
    session.execute(delete(CourseAssignment).filter_by(id=assignment.id))
