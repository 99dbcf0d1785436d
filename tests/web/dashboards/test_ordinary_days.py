"""Ordinary days of a semester, through the pages, on which no grade, comment or setting may be lost."""

import csv
import io
from datetime import timedelta

import pytest
from sqlalchemy import update

from grader.courses.coursework.own_work import standing_on
from grader.courses.grades.adjustments import score_submissions
from grader.courses.grades.outdated import count_outdated
from grader.courses.grades.regrading import apply_next_batch
from grader.store.tables.base import now
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Regrade, Submission
from tests.support.classroom import RIGHT, UNREADABLE, WRONG, Classroom
from tests.support.reading import COURSE, hidden_fields, read
from tests.support.reviews import failed, undecided

TODAY, DAY = now(), timedelta(days=1)
EDITED = {"grammar": "S -> x z y | z"}  # makes WRONG right


@pytest.fixture
def instructor(classroom, client_for):
    return client_for(classroom.person("instructor"))


@pytest.fixture
def student(classroom):
    return classroom.person(name="Student")


def send(client, path, to="", **typed):
    """Open the page, and post the hidden fields of the form for `to` with these."""
    shown = hidden_fields(client.get(f"{COURSE}/{path}"), action=f"{COURSE}/{path}{to}")
    return client.post(f"{COURSE}/{path}{to}", data=shown | typed)


def day(number):
    return (TODAY + number * DAY).date().isoformat()


def propose_regrade(classroom, instructor):
    send(instructor, "results/cnf/regrade")
    classroom.work_off_queue()
    return read(instructor, "results/cnf/regrade")


def apply_regrade(classroom, instructor, **typed):
    reply = send(instructor, "results/cnf/regrade", "/apply", **typed)
    while apply_next_batch(classroom.session):
        pass
    classroom.session.expire_all()
    return reply


def test_a_solution_is_hidden_until_an_extension_ends(classroom, instructor, student, client_for):
    task = classroom.assignment(due=day(-3), closes=day(4), late_penalty=10)
    task.solution_released = True
    classroom.session.commit()
    statuses = []
    for until in ("", day(1), day(-2)):
        send(instructor, f"students/{student.id}/cnf", "/allowance", due=until)
        statuses.append(client_for(student).get(f"{COURSE}/work/cnf/solution").status_code)
    assert statuses == [200, 404, 200]


def test_reopening_an_assignment_hides_its_solution_again(classroom, student, client_for):
    classroom.assignment(due=day(-3)).solution_released = True
    classroom.session.commit()
    assert client_for(student).get(f"{COURSE}/work/cnf/solution").status_code == 200
    classroom.assignment(due=day(3))
    assert client_for(student).get(f"{COURSE}/work/cnf/solution").status_code == 404


def test_a_later_due_date_takes_no_time_away(classroom, instructor):
    task, students = classroom.assignment(due=day(-5), closes=day(-2)), {}
    for until in (-2, 1):
        students[until] = classroom.person()
        send(instructor, f"students/{students[until].id}/cnf", "/allowance", due=day(until))
    classroom.assignment(due=day(-2), closes=day(-2), attempts=1)
    for until, student in students.items():
        send(instructor, f"students/{student.id}/cnf", "/allowance", due=day(until), extra_attempts="1")
        standing = standing_on(classroom.session, task, student, now())
        assert (standing.terms.closes.date().isoformat(), standing.attempts_left) == (day(until + 3), 2)


def test_a_grade_is_pending_only_if_an_unscored_answer_can_change_it(classroom, instructor):
    task = classroom.assignment(counts="last")
    earlier, later = (classroom.person(name=name) for name in ("Earlier", "Later"))
    undecided(classroom, task, earlier)
    failed(classroom, task, earlier)
    for one in (earlier, later):
        classroom.graded(task, one, RIGHT)
    undecided(classroom, task, later)
    exported = instructor.get(f"{COURSE}/gradebook/export.csv").data.decode("utf-8-sig")
    assert [row[-3:] for row in csv.reader(io.StringIO(exported))][1:] == [["10", "10", "0"], ["", "", "1"]]


def test_try_outs_never_count_and_a_students_work_always_does(classroom, instructor, student, client_for):
    task, client = classroom.assignment(attempts=2, partial_credit=False), client_for(student)
    classroom.graded(task, student, WRONG)

    def answer_as(role):
        classroom.session.execute(update(Enrolment).filter_by(id=student.id).values(role=role))
        classroom.session.commit()
        history = read(client, "work/cnf")
        assert send(client, "work/cnf", answer=RIGHT).status_code == 303
        grade = classroom.grade(task, student)
        before = grade.score, grade.attempts_used
        classroom.work_off_queue()
        return "Answer 2" in history, before

    answer_as("assistant")
    assert "10 of 10" in read(client, "work/cnf")
    assert answer_as("student") == (False, (0, 2))
    assert classroom.grade(task, student).score == 1
    assert "2 submissions" in read(instructor, "results/cnf/submissions/")
    assert "Try-out" in read(instructor, f"students/{student.id}/cnf")


def test_a_group_score_spares_an_earlier_answer_that_was_still_being_graded(classroom, instructor):
    task = classroom.assignment()
    slow, shown = (classroom.graded(task, classroom.person(), WRONG) for _ in range(2))
    path, slow.mistake = f"{COURSE}/results/cnf/mistakes/{shown.mistake}", None
    classroom.session.commit()
    page = instructor.get(path)
    slow.mistake = shown.mistake
    classroom.session.commit()
    instructor.post(path, data=hidden_fields(page) | {"points": "8"})
    classroom.session.expire_all()
    assert "Score 1 submission<" in page.text
    assert slow.staff_score is None


def test_only_what_staff_ask_for_is_removed(classroom, instructor, student):
    sent = classroom.graded(classroom.assignment(), student, WRONG)
    one, group = f"results/cnf/submissions/{sent.id}", f"results/cnf/mistakes/{sent.mistake}"
    for path, typed, marks in [
        (one, {"points": "8", "comment": "Close."}, (0.8, "Close.")),
        (one, {"points": "8", "comment": "Close.", "automatic": ""}, (None, "Close.")),
        (group, {"points": "6", "comment": "", "replace": "on"}, (0.6, "Close.")),
        (group, {"points": "", "comment": "See the slides.", "replace": "on"}, (0.6, "See the slides.")),
        (group, {"points": "", "comment": "", "automatic": ""}, (None, "See the slides.")),
        (one, {"points": "33.333%", "comment": "A third."}, (0.33333, "A third.")),
        (one, {"points": "3.33", "comment": "One third."}, (0.33333, "One third.")),
        (group, {"points": "", "comment": "", "uncomment": ""}, (0.33333, "")),
    ]:
        send(instructor, path, **typed)
        classroom.session.expire_all()
        assert (sent.staff_score, sent.staff_comment) == pytest.approx(marks), typed


def test_a_grade_from_a_staff_score_is_marked_as_such(classroom, instructor, student, client_for):
    task = classroom.assignment()
    sent = classroom.graded(task, student, WRONG)
    send(instructor, f"results/cnf/submissions/{sent.id}", points="8")
    assert "8 *" in read(instructor, "gradebook/")
    assert "set by staff" in read(client_for(student), "work/cnf")
    classroom.graded(task, student, RIGHT)
    assert "10 *" not in read(instructor, "gradebook/")


def test_a_regrade_offers_to_drop_staff_scores_where_the_verdict_changes(
    classroom, instructor, student, client_for
):
    task = classroom.assignment()
    righted, still_wrong = (
        classroom.graded(task, student, WRONG),
        classroom.graded(task, classroom.person(), "S -> z"),
    )
    group = f"results/cnf/mistakes/{righted.mistake}"
    for sent in (righted, still_wrong):
        send(instructor, f"results/cnf/submissions/{sent.id}", points="8", comment="Close.")
    classroom.assignment(**EDITED)
    preview = propose_regrade(classroom, instructor)
    assert "The verdict changes on 1 answer that staff have scored" in preview
    assert "Dropping them would raise 1 grade and lower 0." in preview
    assert "Student 8 8 10 if dropped" in preview
    assert apply_regrade(classroom, instructor, drop_staff_scores="2").status_code == 400

    apply_regrade(classroom, instructor, drop_staff_scores="1")
    assert [(one.staff_score, one.staff_comment) for one in (righted, still_wrong)] == [
        (None, "Close."),
        (0.8, "Close."),
    ]
    standing = standing_on(classroom.session, task, student, now())
    assert (standing.score, standing.revision.earlier_score, standing.revision.cause) == (1, 0.8, "regrade")
    assert "Your points went from 8 to 10." in read(client_for(student), "work/cnf")
    assert "no submission is in that group" in instructor.get(f"{COURSE}/{group}", follow_redirects=True).text


def test_a_student_is_not_told_of_a_change_to_a_score_that_they_could_not_see(classroom, student):
    task = classroom.assignment(feedback="none", due=day(1))
    sent = classroom.graded(task, student, WRONG)
    score_submissions(classroom.session, [sent], 0.8, "", classroom.person("assistant").user)
    standing = standing_on(classroom.session, task, student, now() + 3 * DAY)
    assert (standing.score, standing.revision) == (0.8, None)


def test_results_of_an_older_marking_are_regraded_without_an_edit(classroom, instructor, student, session):
    task, plain = classroom.assignment(), classroom.assignment("plain", partial_credit=False)
    sent = [classroom.graded(task, student, answer) for answer in (WRONG, UNREADABLE)]
    classroom.graded(task, classroom.person(), RIGHT)
    classroom.graded(plain, student, WRONG)
    todays_score = sent[0].score
    propose_regrade(classroom, instructor)
    for table in (Submission, Regrade):
        session.execute(update(table).values(marking_version=1))
    grade = classroom.grade(task, student)
    sent[0].score = grade.score = 0.97
    session.commit()
    assert "1 incorrect answer got partial credit by the rules of an earlier" in read(
        instructor, "results/cnf"
    )
    assert "earlier release" not in read(instructor, "results/plain")
    assert "cannot be applied" in read(instructor, "results/cnf/regrade")

    assert "Grades that fall 1" in propose_regrade(classroom, instructor)
    apply_regrade(classroom, instructor)
    assert (task.version, classroom.grade(task, student).score) == (1, todays_score)
    assert "earlier release" not in read(instructor, "results/cnf")


def test_a_new_strictness_outdates_only_the_results_that_it_can_change(classroom, student, session):
    task = classroom.assignment()
    for answer in (WRONG, RIGHT):
        classroom.graded(task, student, answer)
    edits = (classroom.assignment(strictness=level) for level in ("standard", "strict"))
    assert [count_outdated(session, edited) for edited in edits] == [0, 1]


def test_an_open_task_closes_practice_in_the_students_other_courses(classroom, student, client_for, session):
    exam = Classroom(session, "exam")
    exam.assignment(due=day(1))
    place = Enrolment(course=exam.course, user=student.user, role="student")
    session.add(place)

    def is_open(here, there, role="student"):
        classroom.course.practice, exam.course.practice, place.role = here, there, role
        session.commit()
        return send(client_for(student), "practice", answer="S -> x S y | z").status_code == 200

    assert [is_open("on", "auto"), is_open("auto", "off")] == [False, False]
    assert [is_open("auto", "on"), is_open("auto", "auto", "assistant")] == [True, True]
    student.role = "assistant"
    assert not is_open("off", "auto")
    exam.assignment(due=day(-2))
    assert is_open("auto", "off")
