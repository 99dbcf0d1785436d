from datetime import timedelta

import pytest
from sqlalchemy import event

from grader.courses.grades.adjustments import override_grade
from grader.courses.grades.totals import Total, homework_totals
from grader.store.tables.base import now
from tests.support.classroom import RIGHT, UNREADABLE
from tests.support.homework import make_homework


@pytest.fixture
def parts(classroom):
    return [classroom.assignment(slug, points=points) for slug, points in (("a", 4), ("b", 6), ("c", 10))]


def total(classroom, homework, student, **options):
    return homework_totals(classroom.session, [homework], [student.id], **options)[0].of(student.id)


def test_a_total_adds_up_the_parts_and_says_what_waits(classroom, parts):
    homework, student = make_homework(classroom, parts), classroom.person()
    assert total(classroom, homework, student).points is None
    classroom.graded(parts[0], student, RIGHT)
    classroom.graded(parts[2], student, UNREADABLE)
    waiting = classroom.submit(parts[1], student, RIGHT)
    classroom.submit(parts[0], student, RIGHT)  # cannot do better
    assert total(classroom, homework, student) == Total(20, earned=4, scored=1, queued=1)

    waiting.status, waiting.verdict = "graded", "undecided"
    assert total(classroom, homework, student) == Total(20, earned=4, scored=1, unmarked=1)
    override_grade(classroom.session, parts[1], student, 0.5, "", None)
    settled = total(classroom, homework, student)
    assert (settled.points, settled.score, settled.is_settled) == (7, 0.35, True)


def test_a_draft_part_does_not_count_unless_the_homework_is_a_draft(classroom, parts):
    homework, student = make_homework(classroom, parts), classroom.person()
    for part in parts[:2]:
        classroom.graded(part, student, RIGHT)
    parts[0].published = False
    assert total(classroom, homework, student) == Total(16, earned=6, scored=1)
    homework.published = parts[1].published = parts[2].published = False
    assert total(classroom, homework, student) == Total(20, earned=10, scored=2)
    assert total(classroom, homework, student, seen_at=now()) == Total(20, hidden=2)


def test_a_student_sees_no_score_that_the_feedback_level_hides(classroom, parts):
    due = now().replace(microsecond=0) + timedelta(days=1)
    classroom.assignment("a", points=4, feedback="verdict")
    homework, student = make_homework(classroom, parts, feedback="none", due=due), classroom.person()
    for part in parts[:2]:
        classroom.graded(part, student, RIGHT)
    hidden, later = Total(20, earned=4, scored=1, hidden=1), due + timedelta(hours=1)
    assert total(classroom, homework, student, seen_at=now()) == hidden
    assert total(classroom, homework, student, seen_at=later) == Total(20, earned=10, scored=2)
    classroom.grade(parts[1], student).extended_due = due + timedelta(days=1)
    assert total(classroom, homework, student, seen_at=later) == hidden


def test_a_class_takes_four_queries(classroom, parts):
    homeworks = [make_homework(classroom, parts[:2]), make_homework(classroom, parts[2:], "week-2")]
    students = [classroom.person() for _ in range(2)]
    for part in parts:
        for student in students:
            override_grade(classroom.session, part, student, 1, "", None)
    classroom.session.commit()
    queries = []
    event.listen(classroom.session.connection(), "before_cursor_execute", lambda *_: queries.append(1))
    totals = homework_totals(classroom.session, homeworks)
    assert [[one.of(student.id).points for student in students] for one in totals] == [[10, 10], [10, 10]]
    assert len(queries) == 4
