from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.courses.grades import outdated, regrading
from grader.courses.grades.adjustments import override_grade
from grader.courses.grades.results import do_job
from grader.courses.grades.variants import variant_for
from grader.outboxes.jobs import lease_next_job
from grader.store.tables.work import Result
from tests.support.classroom import RIGHT, WRONG
from tests.support.databases import on_both_databases
from tests.support.reviews import undecided

pytestmark = on_both_databases

LANGUAGE_OF_WRONG = {"grammar": "S -> x z y | z", "partial_credit": False}


@pytest.fixture
def staff(classroom):
    return classroom.person("instructor").user


def proposed(classroom, assignment, staff):
    regrade = regrading.propose_regrade(classroom.session, assignment, staff)
    classroom.work_off_queue()
    return regrade


def apply(session, regrade, staff):
    regrading.apply_regrade(session, regrade, staff)
    while regrading.apply_next_batch(session):
        pass
    session.expire_all()


def test_a_regrade_changes_nothing_until_applied_and_then_what_it_showed(classroom, session, staff):
    assignment = classroom.assignment(partial_credit=False)
    students = [classroom.person() for _ in range(3)]
    first, *_ = [
        classroom.graded(assignment, *pair) for pair in zip(students, (RIGHT, WRONG, WRONG), strict=True)
    ]
    override_grade(session, assignment, students[2], 0.5, "", staff)
    regrade = proposed(classroom, classroom.assignment(**LANGUAGE_OF_WRONG), staff)

    shown = {change.grade.enrolment: change.new_score for change in regrading.changes_in(session, regrade)}
    assert [shown[student] for student in students] == [0, 1, 0.5]
    assert [classroom.grade(assignment, student).score for student in students] == [1, 0, 0.5]

    apply(session, regrade, staff)
    assert [classroom.grade(assignment, student).score for student in students] == [0, 1, 0.5]
    results = session.scalars(select(Result).filter_by(submission_id=first.id).order_by(Result.id))
    assert [(one.verdict, one.is_current) for one in results] == [("correct", False), ("incorrect", True)]
    assert regrading.progress_of(session, regrade) == (0, 3, 3, 0)


def test_a_stale_or_unfinished_proposal_cannot_be_applied(classroom, session, staff):
    assignment = classroom.assignment()
    classroom.graded(assignment, classroom.person(), RIGHT)
    regrade = regrading.propose_regrade(session, assignment, staff)
    with pytest.raises(RefusalError, match="not all in"):
        regrading.apply_regrade(session, regrade, staff)
    classroom.work_off_queue()
    classroom.assignment(**LANGUAGE_OF_WRONG)
    with pytest.raises(RefusalError, match="edited since"):
        regrading.apply_regrade(session, regrade, staff)


def test_a_slow_first_grading_does_not_undo_a_regrade(classroom, database, session, staff):
    submission = classroom.submit(classroom.assignment(), classroom.person(), WRONG)
    with database.session() as slow:
        job = lease_next_job(slow, timedelta(minutes=1))
        apply(session, proposed(classroom, classroom.assignment(**LANGUAGE_OF_WRONG), staff), staff)
        do_job(slow, job)
    session.expire_all()
    assert (submission.verdict, submission.result.version) == ("correct", 2)


def test_fresh_answers_go_before_a_regrade(classroom, session, staff):
    assignment, student = classroom.assignment(), classroom.person()
    classroom.graded(assignment, student, WRONG)
    regrading.propose_regrade(session, assignment, staff)
    fresh = classroom.submit(assignment, student, RIGHT)
    assert lease_next_job(session, timedelta(minutes=1)).submission is fresh


def test_an_answer_sent_during_a_regrade_counts_in_what_is_shown_and_applied(classroom, session, staff):
    student = classroom.person()
    classroom.graded(classroom.assignment(counts="last"), student, WRONG)
    assignment = classroom.assignment(counts="last", **LANGUAGE_OF_WRONG)
    regrade = proposed(classroom, assignment, staff)
    later = classroom.graded(assignment, student, RIGHT)
    assert [change.new_score for change in regrading.changes_in(session, regrade)] == [0]
    apply(session, regrade, staff)
    assert (classroom.grade(assignment, student).counted_submission_id, later.result.version) == (later.id, 2)
    assert outdated.count_outdated(session, assignment) == 0


def test_new_dates_or_wording_outdate_neither_results_nor_a_proposal(classroom, session, staff):
    assignment = classroom.assignment()
    classroom.graded(assignment, classroom.person(), RIGHT)
    regrade = proposed(classroom, assignment, staff)
    classroom.assignment(title="Renamed", prompt="Clearer.", due="2099-01-01", points=5)
    assert outdated.count_outdated(session, assignment) == 0
    apply(session, regrade, staff)
    assert regrade.state == "applied"


def test_an_edit_while_applying_leaves_the_results_whole_and_marked_as_outdated(classroom, session, staff):
    submission = classroom.graded(classroom.assignment(), classroom.person(), WRONG)
    assignment = classroom.assignment(**LANGUAGE_OF_WRONG)
    regrading.apply_regrade(session, proposed(classroom, assignment, staff), staff)
    classroom.assignment(grammar="S -> z")
    with pytest.raises(RefusalError, match="being applied"):
        regrading.propose_regrade(session, assignment, staff)
    while regrading.apply_next_batch(session):
        pass
    assert (submission.verdict, submission.version) == ("correct", 2)
    assert outdated.count_outdated(session, assignment) == 1


def test_a_regrade_keeps_each_student_to_their_own_variant(classroom, session, staff):
    personal = {"kind": "symbols", "ask": "nullable", "generate": {"difficulty": "easy"}}
    assignment, students = classroom.assignment(**personal), [classroom.person() for _ in range(2)]
    for student in students:
        classroom.graded(assignment, student, variant_for(session, assignment, student).solve())
    classroom.assignment(**personal | {"generate": {"difficulty": "hard"}})
    regrade = proposed(classroom, assignment, staff)
    assert (regrading.progress_of(session, regrade).computed, regrading.changes_in(session, regrade)) == (
        2,
        [],
    )


def test_a_result_for_a_discarded_regrade_is_dropped(classroom, database, session, staff):
    assignment = classroom.assignment()
    classroom.graded(assignment, classroom.person(), RIGHT)
    regrading.propose_regrade(session, assignment, staff)
    session.commit()
    with database.session() as worker:
        job = lease_next_job(worker, timedelta(minutes=1))
        regrading.discard_proposal(session, assignment)
        session.commit()
        do_job(worker, job)
    assert [result.regrade_id for result in session.scalars(select(Result))] == [None]


def test_an_undecided_answer_is_graded_again_only_after_an_edit(classroom, session, staff):
    assignment, student = classroom.assignment(), classroom.person()
    submission = undecided(classroom, assignment, student)
    with pytest.raises(RefusalError, match="change nothing"):
        regrading.grade_again(session, submission, staff)
    classroom.assignment(length=8)
    regrading.grade_again(session, submission, staff)
    classroom.work_off_queue()
    results = session.scalars(select(Result).order_by(Result.id))
    assert [(one.verdict, one.is_current) for one in results] == [("undecided", False), ("correct", True)]
    grade = classroom.grade(assignment, student)
    assert (grade.score, grade.awaits_review, grade.attempts_used) == (1, False, 1)
