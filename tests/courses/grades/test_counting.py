"""A change of terms works out the whole class's grades again: quickly, and whatever it races with."""

from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta

import pytest
from sqlalchemy import delete, event, func, select

from grader.courses.coursework.assignments import save_assignment
from grader.courses.grades.adjustments import grant_allowance, override_grade, score_submissions
from grader.courses.grades.rows import lock_grade
from grader.courses.integrations.webhooks import add_webhook
from grader.courses.lifecycle.personal_data import erase_person
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiColumn
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade, Job, Submission
from tests.support.classroom import RIGHT, Classroom, source
from tests.support.databases import on_both_databases
from tests.support.lms_rows import add_lms_context, add_lms_identity

DAY = timedelta(days=1)
MOMENT = now()
OVERDUE = {"due": MOMENT - DAY / 2, "closes": MOMENT + 9 * DAY, "late_penalty": 25}
EXTENDED = OVERDUE | {"due": MOMENT + DAY}


def with_answers(classroom, assignment, *scores_by_day):
    """A new student with a graded answer for each (days from now, score)."""
    student = classroom.person()
    keys = {"assignment_id": assignment.id, "enrolment_id": student.id}
    graded = {"course_id": assignment.course_id, "answer": "", "version": 1, "status": "graded"}
    classroom.session.add(Grade(**keys))
    classroom.session.add_all(
        Submission(**keys, **graded, verdict="incorrect", score=score, received_at=MOMENT + days * DAY)
        for days, score in scores_by_day
    )
    return student


@on_both_databases
def test_new_terms_give_each_student_their_own_grade(classroom, session):
    assignment, teacher = classroom.assignment(**EXTENDED), classroom.person("instructor").user
    answers = [(-1, 0.6), (1, 0.8)]
    plain, extended, overridden = (with_answers(classroom, assignment, *answers) for _ in range(3))
    idle = with_answers(classroom, assignment)
    grant_allowance(session, assignment, extended, due=MOMENT + 2 * DAY, extra_attempts=0, actor=teacher)
    override_grade(session, assignment, overridden, 0.1, "", teacher)

    def standings(**terms):
        classroom.assignment(**terms)
        grades = [classroom.grade(assignment, student) for student in (plain, extended, overridden, idle)]
        return [(grade.score, grade.days_late, grade.attempts_used) for grade in grades]

    assert standings(**OVERDUE) == [(0.6, 0, 2), (0.8, 0, 2), (0.1, 0, 2), (None, 0, 0)]
    assert standings(**OVERDUE, counts="last") == [(0.4, 2, 2), (0.8, 0, 2), (0.1, 2, 2), (None, 0, 0)]


@on_both_databases
def test_students_who_stand_alike_add_no_statements_to_a_change_of_terms(database, session):
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))

    def extend_deadline(size):
        classroom = Classroom(session, f"class-of-{size}")
        assignment = classroom.assignment(**OVERDUE)
        add_webhook(session, classroom.course, "https://hooks.invalid/", None)
        context = add_lms_context(session, classroom.course)
        session.add(LtiColumn(context=context, assignment=assignment, url="", path=""))
        for number in range(size):
            add_lms_identity(session, with_answers(classroom, assignment, (0, 0.8)), str(number), context)
        session.commit()
        session.expunge_all()
        classroom = Classroom(session, f"class-of-{size}")
        statements.clear()
        classroom.assignment(**EXTENDED)
        taken = len(statements)
        queued = select(Delivery.channel, func.count()).filter_by(course_id=classroom.course.id)
        assert dict(session.execute(queued.group_by(Delivery.channel)).all()) == {
            "webhook": size,
            "lti": size,
        }
        return taken

    assert extend_deadline(2) == extend_deadline(8)


@on_both_databases
def test_a_score_given_while_the_deadline_moves_follows_the_new_deadline(classroom, session, database):
    assignment, teacher = classroom.assignment(**OVERDUE), classroom.person("instructor").user
    submission = classroom.graded(assignment, classroom.person(), RIGHT)
    assert assignment.source  # the request has read the assignment
    with database.session() as other:
        Classroom(other).assignment(**EXTENDED)
    score_submissions(session, [submission], 0.8, "", teacher)
    assert classroom.grade(assignment, submission.enrolment).score == 0.8


@pytest.mark.parametrize("backend", ["postgresql"])  # SQLite has one writer at a time
def test_a_first_answer_graded_while_the_deadline_moves_follows_the_new_deadline(
    classroom, session, database
):
    assignment, student = classroom.assignment(**OVERDUE), classroom.person()

    def answer():
        with database.session() as other:
            rows = other.get(CourseAssignment, assignment.id), other.get(Enrolment, student.id)
            Classroom(other).graded(*rows, RIGHT)

    save_assignment(session, classroom.course, assignment.slug, source(**EXTENDED), None)
    with ThreadPoolExecutor() as pool:
        answering = pool.submit(answer)
        wait([answering], timeout=2)
        session.commit()
        answering.result()
    assert classroom.grade(assignment, student).score == 1


@pytest.mark.parametrize("backend", ["postgresql"])
def test_erasing_a_student_waits_for_whoever_is_working_on_their_grade(classroom, session, database):
    submission = classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    people = submission.enrolment.user_id, classroom.person("instructor", admin=True).user_id

    def erase():
        with database.session.begin() as other:
            erase_person(other, *(other.get(User, number) for number in people))

    lock_grade(session, submission.assignment_id, submission.enrolment_id)
    with ThreadPoolExecutor() as pool:
        erasing = pool.submit(erase)
        wait([erasing], timeout=1)
        session.execute(delete(Job))  # as a worker does next
        session.commit()
        erasing.result()
    assert session.scalar(select(Submission.id)) is None
