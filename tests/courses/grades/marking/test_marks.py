"""What marks do to grades: releasing, several answers, lateness, overrides, regrades and merges."""

from datetime import UTC, datetime, timedelta

import pytest

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades import regrading
from grader.courses.grades.adjustments import grant_allowance, override_grade
from grader.courses.grades.marking.releasing import withdraw_marks
from grader.courses.grades.outdated import count_outdated
from grader.courses.lifecycle.merging import merge_students
from grader.courses.lifecycle.personal_data import erase_person, export_person
from grader.courses.reports.marking import marks_on
from grader.courses.reports.submissions import count_awaiting_review
from tests.support.marking import BASE, ESSAY, PROOF, SLIP, STEP, give_mark, release

DUE = datetime(2030, 3, 1, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)
LATE = {"due": DUE, "closes": DUE + 100 * HOUR, "late_penalty": 50}


@pytest.fixture
def student(classroom):
    return classroom.person()


@pytest.fixture
def marker(classroom):
    return classroom.person("assistant")


def standing(classroom, task, student):
    grade = classroom.grade(task, student)
    return grade.score, grade.awaits_marking


def listed(session, task):
    return [mark.submission for mark in session.scalars(marks_on(task))]


def test_a_mark_counts_only_while_it_is_released(classroom, session, student, marker):
    task = classroom.assignment(**ESSAY)
    sent = classroom.graded(task, student, PROOF)
    assert count_awaiting_review(session, task.course_id) == 0
    give_mark(classroom, sent, marker, STEP, SLIP, comment="Where is the base?")
    assert (standing(classroom, task, student), sent.staff_comment) == ((None, True), "")

    assert [release(classroom, task), release(classroom, task)] == [1, 0]
    assert (standing(classroom, task, student), sent.staff_comment) == ((0.5, False), "Where is the base?")
    give_mark(classroom, sent, marker, STEP, adjustment=1.5)
    assert standing(classroom, task, student) == (0.75, False)
    assert classroom.grade(task, student).revised_from == 0.5

    withdraw_marks(session, task, marker.user)
    session.commit()
    assert standing(classroom, task, student) == (None, True)
    trail = [entry.detail for entry in session.scalars(audit.trail(task.course_id))]
    assert trail[0] == "Took back the release of 1 mark."
    assert trail[1].endswith(f"went from 50% to 75%. Ticked: “{STEP}” (6). Adjusted by +1.5.")


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({}, "Tick an item"),
        ({"adjustment": 11}, "between -10 and 10"),
        ({"adjustment": float("nan")}, "between"),
    ],
)
def test_a_senseless_mark_is_refused(classroom, student, marker, more, message):
    sent = classroom.graded(classroom.assignment(**ESSAY), student, PROOF)
    with pytest.raises(RefusalError, match=message):
        give_mark(classroom, sent, marker, **more)


@pytest.mark.parametrize(("counts", "score"), [("best", 0.6), ("last", 0.4)])
def test_a_new_answer_replaces_an_unmarked_one_and_follows_a_marked_one(
    classroom, session, student, marker, counts, score
):
    task = classroom.assignment(**ESSAY, counts=counts)
    _draft, second = (classroom.graded(task, student, text) for text in ("A draft.", PROOF))
    assert listed(session, task) == [second]
    give_mark(classroom, second, marker, STEP)
    release(classroom, task)
    assert standing(classroom, task, student) == (0.6, False)

    third = classroom.graded(task, student, "Another try.")
    give_mark(classroom, third, marker, BASE)
    assert standing(classroom, task, student) == (0.6, True)
    release(classroom, task)
    assert standing(classroom, task, student) == (score, False)
    assert classroom.grade(task, student).attempts_used == 3


def test_a_late_answer_does_not_replace_one_on_time_unless_it_is_excused(classroom, session, student, marker):
    task = classroom.assignment(**ESSAY, **LATE)
    on_time, late = (classroom.graded(task, student, PROOF, at=DUE + shift) for shift in (-HOUR, HOUR))
    assert listed(session, task) == [on_time, late]
    give_mark(classroom, late, marker, BASE, STEP)
    release(classroom, task)
    assert standing(classroom, task, student) == (0.5, True)

    grant_allowance(session, task, student, due=DUE + 2 * HOUR, extra_attempts=0, actor=marker.user)
    session.commit()
    assert (standing(classroom, task, student), listed(session, task)) == ((1, False), [late])


def test_an_override_stands_over_marks_and_a_regrade_leaves_them(classroom, session, student, marker):
    task = classroom.assignment(**ESSAY)
    sent = classroom.graded(task, student, PROOF)
    override_grade(session, task, student, 0.9, "", marker.user)
    give_mark(classroom, sent, marker, BASE)
    assert standing(classroom, task, student) == (0.9, False)
    release(classroom, task)
    override_grade(session, task, student, None, "", marker.user)

    classroom.assignment(**ESSAY | {"rubric": ESSAY["rubric"][::-1]})
    assert (count_outdated(session, task), regrading.can_grade_again(sent)) == (0, False)
    regrade = regrading.propose_regrade(session, task, marker.user)
    classroom.work_off_queue()
    regrading.apply_regrade(session, regrade, marker.user, drop_staff_scores=True)
    while regrading.apply_next_batch(session):
        pass
    assert (standing(classroom, task, student), sent.version) == ((0.4, False), 2)


def test_marks_are_merged_exported_and_erased_with_their_student(classroom, session, student, marker):
    task, twin, admin = classroom.assignment(**ESSAY), classroom.person(), classroom.person(admin=True).user
    classroom.graded(task, student, "A draft.")
    mark = give_mark(classroom, classroom.graded(task, twin, PROOF), marker, STEP, comment="Nearly")
    merge_students(session, student, twin, admin)
    release(classroom, task)
    assert standing(classroom, task, student) == (0.6, False)
    exported = export_person(session, student.user, admin)["tables"]["rubric_marks"]
    assert [row["comment"] for row in exported] == ["", "Nearly"]

    erase_person(session, marker.user, admin)
    session.commit()
    session.refresh(mark)
    assert (mark.marker, mark.score) == (None, 0.6)
    erase_person(session, student.user, admin)
    assert listed(session, task) == []
