from sqlalchemy import select

from grader.courses.grades.counting import AWAITS_REVIEW
from grader.courses.grades.regrading import propose_regrade
from grader.store.tables.work import Grade, Job, Result, Submission
from tests.support.classroom import RIGHT
from tests.support.service import eventually, until_none_left


def test_answers_that_kill_hang_or_swell_the_worker_go_to_review_and_cost_no_attempt(traffic):
    with traffic.flowing():
        bad = [traffic.send("unlucky", f"{RIGHT}// {deed}", None) for deed in ("die", "hang", "hog")]
    traffic.assert_each_graded_once()

    query = select(Submission.id, Submission.failure).where(AWAITS_REVIEW, Submission.id.in_(bad))
    assert dict(traffic.rows(query)) == {
        bad[0]: "Grading was cut short 3 times.",
        bad[1]: "Grading was cut short 3 times.",
        bad[2]: "Grading failed 3 times, last with MemoryError.",
    }
    grades = select(Grade.attempts_used, Grade.score).filter_by(assignment_id=traffic.assignment.id)
    assert traffic.rows(grades.where(Grade.awaits_review)) == [(0, None)]


def test_neither_one_students_costly_answers_nor_a_regrade_holds_up_a_fresh_one(traffic):
    def first_results():
        query = select(Result.submission_id).where(Result.submission_id.in_(traffic.receipts))
        return [number for (number,) in traffic.rows(query.filter_by(regrade_id=None).order_by(Result.id))]

    costly = [traffic.send("greedy", f"{RIGHT}// dawdle", "correct") for _ in range(8)]
    fresh = traffic.send("patient", RIGHT, "correct")
    traffic.assert_each_graded_once()
    assert first_results().index(fresh) < first_results().index(costly[-1])

    propose_regrade(traffic.session, traffic.assignment, traffic.classroom.person("instructor").user)
    traffic.session.commit()
    eventually(lambda: traffic.rows(select(Job.id).where(Job.tries > 0)))
    fresh = traffic.send("patient", RIGHT, "correct")
    eventually(lambda: fresh in first_results())
    assert traffic.rows(select(Job.id).where(Job.regrade_id.is_not(None)))
    until_none_left(lambda: len(traffic.rows(select(Job.id))))
