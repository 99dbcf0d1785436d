"""What staff change from the pages."""

from datetime import UTC, datetime

import pytest

from grader.courses.grades.regrading import apply_next_batch, latest_regrade
from tests.support.classroom import RIGHT, WRONG
from tests.support.databases import on_both_databases
from tests.support.reading import COURSE, hidden_fields, read
from tests.support.reviews import failed, undecided

EDITED = {"grammar": "S -> x z y | z", "partial_credit": False}  # makes WRONG right


@pytest.fixture
def task(classroom):
    return classroom.assignment(partial_credit=False)


@pytest.fixture
def instructor(classroom, client_for):
    return client_for(classroom.person("instructor", "The Instructor"))


@pytest.fixture
def assistant(classroom, client_for):
    return client_for(classroom.person("assistant", "The Assistant"))


def post(client, path, **form):
    return client.post(f"{COURSE}/{path}", data=form)


def regrade_and_apply(classroom, instructor, task):
    post(instructor, "results/cnf/regrade")
    classroom.work_off_queue()
    preview = read(instructor, "results/cnf/regrade")
    post(instructor, "results/cnf/regrade/apply", regrade=latest_regrade(classroom.session, task).id)
    classroom.session.expire_all()
    while apply_next_batch(classroom.session):
        pass
    return preview


def test_a_score_and_comment_reach_the_student_and_the_audit_trail(
    classroom, task, assistant, instructor, client_for
):
    student = classroom.person()
    sent = classroom.graded(task, student, WRONG)
    path = f"results/cnf/submissions/{sent.id}"
    assert post(assistant, path, points="7,5", comment="Nearly.").status_code == 303
    assert classroom.grade(task, student).score == 0.75
    assert "Nearly." in read(client_for(student), f"work/cnf/submissions/{sent.id}")
    post(assistant, path, points="7.5", automatic="")
    assert classroom.grade(task, student).score == 0
    trail = read(instructor, "audit/?action=submission.scored")
    assert (
        f"The Assistant The score of submission {sent.id} went from automatic to 75%. Comment: Nearly."
        in trail
    )
    assert trail.index("from 75% to automatic") < trail.index("from automatic to 75%")


def test_of_two_people_reviewing_one_answer_the_second_is_told(classroom, task, assistant, instructor):
    sent = undecided(classroom, task, classroom.person())
    path = f"results/cnf/submissions/{sent.id}"
    form = hidden_fields(assistant.get(f"{COURSE}/{path}"))
    post(instructor, path, points="10", **form)
    refused = post(assistant, path, points="2", **form)
    assert (refused.status_code, "Points from staff" in refused.text) == (409, True)
    assert classroom.grade(task, sent.enrolment).score == 1
    post(assistant, path, points="2", **hidden_fields(refused))
    assert classroom.grade(task, sent.enrolment).score == 0.2


def test_a_refused_score_changes_nothing_and_keeps_what_was_typed(classroom, task, instructor):
    student = classroom.person()
    sent = classroom.graded(task, student, WRONG)
    paths = [f"results/cnf/submissions/{sent.id}", f"results/cnf/mistakes/{sent.mistake}"]
    for path in [*paths, f"students/{student.id}/cnf/override"]:
        response = post(instructor, path, points="11", comment="A long explanation", shown=sent.id)
        assert response.status_code == 400
        for kept in ("from 0 to 10", 'value="11"', "A long explanation"):
            assert kept in response.text
    assert classroom.grade(task, student).score == 0


@on_both_databases
def test_a_group_score_spares_later_answers_and_scores_given_by_hand(classroom, task, assistant):
    students = [classroom.person() for _ in range(5)]
    first, second, third = (classroom.graded(task, student, WRONG) for student in students[:3])
    classroom.graded(task, students[3], "S -> x S y | z")
    classroom.graded(task, students[4], WRONG)
    post(assistant, f"results/cnf/submissions/{second.id}", points="9")

    def scores_after(**form):
        post(
            assistant,
            f"results/cnf/mistakes/{first.mistake}",
            shown=f"{first.id} {second.id} {third.id}",
            **form,
        )
        return [classroom.grade(task, student).score for student in students]

    assert scores_after(points="50%") == [0.5, 0.9, 0.5, 0, 0]
    assert scores_after(points="6", replace="on") == [0.6, 0.6, 0.6, 0, 0]
    assert scores_after(points="", replace="on") == [0.6, 0.6, 0.6, 0, 0]
    assert scores_after(automatic="") == [0] * 5


@on_both_databases
def test_the_review_list_is_worked_off_by_settling_or_grading_again(classroom, task, assistant):
    doubtful = undecided(classroom, task, classroom.person(name="Doubtful"))
    crashed = [failed(classroom, task, classroom.person(name=f"Crashed {n}")) for n in range(3)]
    text = read(assistant, "review/")
    assert "4 answers" in text
    assert text.index("could not be finished") < text.index("MemoryError")

    path = f"results/cnf/submissions/{doubtful.id}"
    assert post(assistant, path, points="", next="").status_code == 400
    assert post(assistant, path, points="10", next="").location.endswith(f"/submissions/{crashed[0].id}")
    again = f"results/cnf/submissions/{crashed[0].id}/grade-again"
    assert [post(assistant, again).status_code for _ in range(2)] == [303, 400]
    post(assistant, "review/grade-again")
    assert "Nothing awaits review" in read(assistant, "review/")
    classroom.work_off_queue()
    assert [classroom.grade(task, one.enrolment).score for one in (doubtful, *crashed)] == [1] * 4


def test_no_answer_or_regrade_overwrites_what_staff_have_set(classroom, task, instructor):
    overridden, scored, plain = (classroom.person(name=name) for name in ("Overridden", "Scored", "Plain"))
    post(instructor, f"students/{overridden.id}/cnf/override", points="3", comment="Agreed.")
    sent = [classroom.graded(task, student, WRONG) for student in (overridden, scored, plain)]
    post(instructor, f"results/cnf/submissions/{sent[1].id}", points="4")
    classroom.assignment(**EDITED)
    assert "edited after 3 submissions had been graded" in read(instructor, "results/cnf")

    preview = regrade_and_apply(classroom, instructor, task)
    for expected in ("rise 1 ", "fall 0 ", "Plain 0 10 ", "Overridden 3 3 ", "Scored 4 4 "):
        assert expected in preview
    assert [classroom.grade(task, one).score for one in (overridden, scored, plain)] == [0.3, 0.4, 1]
    assert "The Instructor A regrade took the grade from 0% to 100%. Plain" in read(instructor, "audit/")
    assert "Earlier results Version 1" in read(instructor, f"results/cnf/submissions/{sent[2].id}")
    post(instructor, f"students/{overridden.id}/cnf/override", automatic="")
    assert classroom.grade(task, overridden).score == 1


def test_only_the_regrade_that_was_looked_at_can_be_applied(classroom, session, task, instructor):
    sent = classroom.graded(task, classroom.person(), WRONG)
    post(instructor, "results/cnf/regrade")
    seen = latest_regrade(session, task).id
    classroom.assignment(**EDITED)
    assert "cannot be applied" in read(instructor, "results/cnf/regrade")
    post(instructor, "results/cnf/regrade")
    classroom.work_off_queue()
    assert post(instructor, "results/cnf/regrade/apply", regrade=seen).status_code == 400
    assert "Earlier results" not in read(instructor, f"results/cnf/submissions/{sent.id}")
    post(instructor, "results/cnf/regrade/discard")
    assert latest_regrade(session, task) is None


def test_an_extension_is_typed_in_the_courses_time_and_lifts_the_penalty(classroom, instructor):
    classroom.course.time_zone = "America/New_York"
    task = classroom.assignment(due="2026-03-01", closes="2026-03-05", late_penalty=10, attempts=1)
    student = classroom.person()
    classroom.graded(task, student, RIGHT, at=datetime(2026, 3, 3, 4, tzinfo=UTC))
    path = f"students/{student.id}/cnf/allowance"
    refusals = {
        "2026-02-28T12:00": "must end after",
        "2026-03-08T02:30": "skip 02:30",
        "2062-03-02T12:00": "Check the year",
        "9999-12-31T23:59": "date and time as in",
        "soon": "date and time as in",
    }
    for due, reason in refusals.items():
        response = post(instructor, path, due=due)
        assert (response.status_code, reason in response.text, due in response.text) == (400, True, True)
    assert post(instructor, path, extra_attempts="two").status_code == 400
    assert classroom.grade(task, student).score == 0.9

    post(instructor, path, due="2026-03-02T23:30", extra_attempts="2")
    grade = classroom.grade(task, student)
    assert (grade.extended_due, grade.score) == (datetime(2026, 3, 3, 4, 30, tzinfo=UTC), 1)
    page = instructor.get(f"{COURSE}/students/{student.id}/cnf").text
    assert 'value="2026-03-02T23:30"' in page
    assert "1 of 3" in page
    for due in ("2026-03-02T23:59", "2026-03-02"):
        post(instructor, path, due=due)
        assert classroom.grade(task, student).extended_due == datetime(2026, 3, 3, 4, 59, 59, tzinfo=UTC)


def test_an_assistant_cannot_set_terms_regrade_or_export(classroom, task, assistant):
    student = classroom.person()
    for path in ("override", "allowance"):
        assert post(assistant, f"students/{student.id}/cnf/{path}", points="1").status_code == 403
    for path in ("", "/apply", "/discard"):
        assert post(assistant, f"results/cnf/regrade{path}").status_code == 403
    for path in ("audit/", "gradebook/export", "gradebook/export.csv"):
        assert assistant.get(f"{COURSE}/{path}").status_code == 403
    assert "Override" not in read(assistant, f"students/{student.id}/cnf")
