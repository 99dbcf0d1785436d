"""An instructor's pages for homework."""

from datetime import date, timedelta

import pytest
from sqlalchemy import event, select

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import library
from grader.courses.coursework.authoring.ready_homework import MOST_PARTS, ready_homeworks
from grader.courses.coursework.homework import homeworks_of, parts_of
from grader.courses.grades.adjustments import KEEP, grant_allowance
from grader.courses.grades.homework_allowances import find_allowance
from grader.courses.grades.terms import read_deadline, terms_of
from grader.courses.lifecycle.course_settings import copy_course
from grader.courses.lifecycle.merging import merge_students
from grader.store.tables.base import now
from grader.store.tables.service import AuditEntry
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases
from tests.support.forms import error_at, form_of, words_of
from tests.support.homework import make_homework

pytestmark = pytest.mark.usefixtures("checks_in_process")

MANAGE = "/courses/theory/manage"
WEEK = f"{MANAGE}/homework/week-1"


def day(days):
    return (now() + timedelta(days=days)).date().isoformat()


def fresh(classroom):
    classroom.session.expire_all()
    return assignments_of(classroom.session, classroom.course)


def send(client, url, changes=None, *, page=None, holding=""):
    return client.post(
        url, data=form_of(client.get(page or url), changes, holding=holding), follow_redirects=True
    )


@pytest.fixture
def homework(classroom):
    parts = [classroom.assignment(slug, title=slug.upper()) for slug in "ab"]
    return make_homework(classroom, parts, due=day(-1), closes=day(5), late_penalty=25, attempts=2)


def test_the_ready_homeworks_hold_each_exercise_once():
    ready = ready_homeworks().values()
    assert sorted(entry.slug for one in ready for entry in one.entries) == sorted(library())
    assert all(0 < len(one.entries) <= MOST_PARTS for one in ready)


def test_the_librarys_feedback_does_not_override_a_homeworks(client, classroom):
    ready = next(iter(ready_homeworks()))
    first, second = list(library())[-2:]
    client.post(f"{MANAGE}/library", data={"homework": ready})
    client.post(f"{MANAGE}/library", data={"slug": first})
    classroom.assignment("chosen", feedback="verdict")
    page = f"{MANAGE}/homework/{ready}"
    send(client, f"{page}/add", {"own": [first, "chosen"], "exercise": second})
    shown = send(client, f"{page}/edit", {"key-feedback": "none"})
    levels = {one.slug: terms_of(one).feedback for one in fresh(classroom)}
    assert {slug: level for slug, level in levels.items() if level != "none"} == {"chosen": "verdict"}
    assert "Own terms Feedback: Verdict and score." in words_of(shown)
    assert not any(one.published for one in fresh(classroom))


@on_both_databases
def test_new_terms_recount_and_deleting_changes_no_grade(client, classroom, homework):
    part, student = fresh(classroom)[0], classroom.person()
    classroom.graded(part, student, RIGHT)
    assert classroom.grade(part, student).score == 0.75
    send(client, f"{WEEK}/edit", {"key-late_penalty": "50"})
    assert (classroom.grade(part, student).score, classroom.grade(part, student).revised_from) == (0.5, 0.75)
    details = classroom.session.scalars(select(AuditEntry.detail)).all()
    assert "“Week 1”: Saved version 2. Changed: late_penalty (from 25 to 50)." in details

    refused = send(client, f"{WEEK}/delete", {"with_parts": "on"}, page=WEEK, holding="with_parts")
    assert "would be lost" in words_of(refused)
    terms = terms_of(part)
    send(client, f"{WEEK}/delete", page=WEEK, holding="with_parts")
    assert [(one.homework, terms_of(one)) for one in fresh(classroom)] == [(None, terms)] * 2
    assert (classroom.grade(part, student).score, homeworks_of(classroom.session, classroom.course)) == (
        0.5,
        [],
    )


@on_both_databases
def test_an_extension_covers_later_parts_and_gives_back_what_it_covered(client, classroom, homework, teacher):
    first, student = fresh(classroom)[0], classroom.person()
    short, long = (read_deadline(day(days), "UTC") for days in (1, 3))
    grant_allowance(classroom.session, first, student, due=short, extra_attempts=KEEP, actor=teacher.user)
    classroom.session.commit()
    url, page = f"{WEEK}/extensions/{student.id}", f"{WEEK}/extensions?student={student.id}"
    assert "after the homework's own due date" in words_of(send(client, url, {"due": day(-2)}, page=page))
    send(client, url, {"due": day(3), "extra_attempts": "1"}, page=page)
    classroom.assignment("c")
    send(client, f"{WEEK}/add", {"own": "c"})

    def given():
        grades = [classroom.grade(one, student) for one in fresh(classroom)]
        return [(grade.extended_due, grade.extra_attempts) for grade in grades]

    assert given() == [(long, 1)] * 3
    client.post(f"{MANAGE}/delete/c")
    send(client, url, {"remove": "on"}, page=page)
    assert given() == [(short, 0), (None, 0)]


def test_merging_two_students_keeps_the_extension(client, classroom, homework):
    kept, merged = classroom.person(), classroom.person()
    client.post(f"{WEEK}/extensions/{merged.id}", data={"due": day(3)})
    merge_students(classroom.session, kept, merged, None)
    assert find_allowance(classroom.session, homework, kept.id).extended_due == read_deadline(day(3), "UTC")


def test_publishing_and_releasing_reach_every_part(client, classroom, homework):
    client.post(f"{WEEK}/arrange?action=unpublish")
    refused = client.post(f"{MANAGE}/arrange?action=publish&slug=a", follow_redirects=True)
    assert "Publish the homework" in words_of(refused)
    assert [one.published for one in fresh(classroom)] == [False, False]
    client.post(f"{WEEK}/arrange?action=publish")
    asked = send(client, f"{WEEK}/arrange?action=release", page=WEEK, holding="action=release")
    assert "hand it in late" in words_of(asked)
    assert [(one.published, one.solution_released) for one in fresh(classroom)] == [(True, False)] * 2
    client.post(f"{WEEK}/arrange?action=release", data=form_of(asked, {"confirmed": "on"}))
    assert [one.solution_released for one in fresh(classroom)] == [True, True]


def test_a_part_is_edited_and_written_against_its_homework(client, classroom, homework):
    send(
        client,
        f"{MANAGE}/edit/a",
        {"action": "save", "key-feedback": "counterexamples", "key-late_penalty": "0"},
    )
    typed = {"action": "save", "key-title": "New", "key-grammar": "S -> a S b | c", "key-forms": "cnf"}
    send(client, f"{MANAGE}/new", typed, page=f"{MANAGE}/new?kind=transform&homework=week-1")
    send(client, f"{WEEK}/edit", {"key-feedback": "none"})
    assert [(one.slug, terms_of(one).feedback, terms_of(one).late_penalty) for one in fresh(classroom)] == [
        ("a", "counterexamples", 0),
        ("b", "none", 25),
        ("new", "none", 25),
    ]
    refused = send(client, f"{MANAGE}/edit/b", {"action": "save", "key-opens": [day(2), ""]})
    assert "open after it is due" in error_at(refused, "key-opens")


def test_a_part_can_lift_its_homeworks_limit_on_attempts(client, classroom, homework):
    send(client, f"{MANAGE}/edit/a", {"action": "save", "key-attempts": "No limit"})
    assert [terms_of(one).attempts for one in fresh(classroom)] == [None, 2]
    assert "Own terms Attempts: No limit." in words_of(client.get(WEEK))
    send(client, f"{WEEK}/delete", page=WEEK, holding="with_parts")
    send(client, f"{MANAGE}/edit/a", {"action": "save", "key-title": "Alone"})
    assert [(one.title, terms_of(one).attempts) for one in fresh(classroom)] == [("Alone", None), ("B", 2)]


def test_a_part_that_keeps_its_terms_keeps_those_of_the_homework_that_it_leaves(client, classroom, homework):
    part, student = fresh(classroom)[0], classroom.person()
    classroom.graded(part, student, RIGHT)
    terms = terms_of(part)
    make_homework(classroom, [], "old", due=day(-9), closes=day(-8), late_penalty=50)
    send(client, f"{MANAGE}/homework/old/add", {"own": "a", "keep_terms": "on"})
    assert (classroom.grade(part, student).score, part.homework.slug, terms_of(part)) == (0.75, "old", terms)


def test_the_list_takes_no_more_queries_for_more_homeworks(app, client, classroom, homework):
    queries = []
    event.listen(app.extensions["grader"].database.engine, "after_execute", lambda *_: queries.append(1))

    def count():
        queries.clear()
        assert client.get(f"{MANAGE}/").status_code == 200
        return len(queries)

    few = count()
    for slug in "cd":
        make_homework(classroom, [classroom.assignment(slug)], slug)
    assert 0 < count() <= few


def test_a_form_with_a_fault_or_from_before_a_change_is_not_saved(client, classroom, homework):
    refused = send(client, f"{WEEK}/edit", {"key-title": "", "key-attempts": "many"})
    assert (error_at(refused, "key-title"), error_at(refused, "key-attempts")) == (
        "This is needed.",
        "This must be a number, or “unlimited”.",
    )
    editing, listing = client.get(f"{WEEK}/edit"), client.get(WEEK)
    send(client, f"{WEEK}/edit", {"key-attempts": "3"})
    stopped = client.post(f"{WEEK}/edit", data=form_of(editing, {"key-title": "Mine"}))
    assert (stopped.status_code, "Attempts Was 2 Now 3" in words_of(stopped)) == (409, True)
    client.post(f"{WEEK}/edit", data=form_of(stopped))
    assert [(one.homework.title, terms_of(one).attempts) for one in fresh(classroom)] == [("Mine", 3)] * 2
    moved = client.post(f"{WEEK}/parts?part=a&action=take-out", data=form_of(listing, holding="take-out"))
    assert moved.status_code == 409


def test_a_copy_for_the_next_term_has_the_homework_with_its_dates_moved(classroom, teacher):
    parts = [classroom.assignment("b"), classroom.assignment("a", due="2027-03-03")]
    make_homework(classroom, parts, due="2027-03-01")
    teacher.user.is_admin = True
    copy = copy_course(
        classroom.session, classroom.course, teacher.user, "Next", "", date(2027, 10, 4), staff=False
    )
    [homework] = homeworks_of(classroom.session, copy)
    copied = [
        (one.slug, terms_of(one).due.date(), one.published) for one in parts_of(classroom.session, homework)
    ]
    assert copied == [("b", date(2027, 10, 4), False), ("a", date(2027, 10, 6), False)]
