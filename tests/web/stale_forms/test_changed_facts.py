"""Two people have the same page open, and the second sends it after the first has changed something."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from sqlalchemy import select

from grader.courses.coursework.authoring import inspection
from grader.store.tables.work import Submission
from grader.web.views.dashboards import submissions as submission_views
from tests.support.classroom import RIGHT, WRONG
from tests.support.databases import on_both_databases
from tests.support.forms import form_of, words_of

COURSE = "/courses/theory"
TASK = f"{COURSE}/work/cnf"
CYK = {"kind": "cyk", "grammar": "S -> A B | S B\nA -> a\nB -> b"}


@pytest.fixture
def student(classroom):
    return classroom.person()


@pytest.fixture
def first(classroom, client_for):
    return client_for(classroom.person("instructor"))


@pytest.fixture
def second(classroom, client_for):
    return client_for(classroom.person("instructor"))


def answers(session):
    return list(session.scalars(select(Submission.answer)))


def address_of(submission):
    return f"{COURSE}/results/cnf/submissions/{submission.id}"


def test_an_answer_to_a_task_that_has_changed_costs_nothing(classroom, client_for, student):
    classroom.assignment(attempts=1)
    client = client_for(student)
    opened = client.get(TASK)
    classroom.assignment(attempts=1, grammar="S -> p S q | r\n")
    stopped = client.post(TASK, data=form_of(opened, {"answer": "S -> z"}))
    assert (stopped.status_code, answers(classroom.session)) == (409, [])
    assert "Was S -> x S y | z Now S -> p S q | r" in words_of(stopped)
    assert "1 of 1 left" in words_of(stopped)
    client.post(TASK, data=form_of(stopped))
    assert answers(classroom.session) == ["S -> z"]


def test_a_new_title_or_due_date_does_not_stop_an_answer(classroom, client_for, student):
    classroom.assignment()
    client = client_for(student)
    opened = client.get(TASK)
    classroom.assignment(title="Renamed", due="2099-01-01", points=3)
    assert client.post(TASK, data=form_of(opened, {"answer": RIGHT})).status_code == 303


def test_a_table_for_a_longer_word_is_given_back_whole(classroom, client_for, student):
    classroom.assignment(**CYK, word="abb")
    client = client_for(student)
    opened = client.get(TASK)
    classroom.assignment(**CYK, word="ab")
    stopped = client.post(TASK, data=form_of(opened, {"cell": list("ABCDEF")}))
    assert "{A} {B} {C}\n{D} {E}\n{F}" in stopped.text
    assert (form_of(stopped).getlist("cell"), answers(classroom.session)) == (["", "", ""], [])


def test_a_second_comment_is_stopped_and_can_then_be_sent_knowingly(classroom, first, second, student):
    submission = classroom.graded(classroom.assignment(), student, WRONG)
    page = address_of(submission)
    opened = second.get(page)
    first.post(page, data=form_of(first.get(page), {"comment": "Look at <T>"}))
    stopped = second.post(page, data=form_of(opened, {"comment": "</textarea> & mine"}))
    classroom.session.refresh(submission)
    assert (stopped.status_code, submission.staff_comment) == (409, "Look at <T>")
    assert "Comment Was none Now Look at <T>" in words_of(stopped)
    second.post(page, data=form_of(stopped))
    classroom.session.refresh(submission)
    assert submission.staff_comment == "</textarea> & mine"


def test_markers_of_different_answers_do_not_collide(classroom, first, second, student):
    assignment = classroom.assignment()
    pages = [address_of(classroom.graded(assignment, student, answer)) for answer in (WRONG, RIGHT)]
    opened = [first.get(pages[0]), second.get(pages[1])]
    for client, page, shown in zip((first, second), pages, opened, strict=True):
        assert client.post(page, data=form_of(shown, {"points": "4"})).status_code == 303


@pytest.mark.parametrize("scored", ["submission", "group", "grade"])
def test_points_typed_for_another_total_are_stopped(classroom, first, student, scored):
    assignment = classroom.assignment()
    submission = classroom.graded(assignment, student, WRONG)
    page = {
        "submission": address_of(submission),
        "group": f"{COURSE}/results/cnf/mistakes/{submission.mistake}",
        "grade": f"{COURSE}/students/{student.id}/cnf",
    }[scored]
    opened, before = first.get(page), classroom.grade(assignment, student).score
    classroom.assignment(points=100)
    action = f"{page}/override" if scored == "grade" else page
    stopped = first.post(action, data=form_of(opened, {"points": "8"}, holding='name="points"'))
    assert (stopped.status_code, classroom.grade(assignment, student).score) == (409, before)
    assert "Was 10 Now 100" in words_of(stopped)
    assert form_of(stopped, holding="Points, of 100")["points"] == "8"


def test_an_extra_attempt_from_an_old_page_keeps_the_extension(classroom, first, second, student):
    assignment = classroom.assignment(due="2099-01-01", attempts=1)
    page = f"{COURSE}/students/{student.id}/cnf"
    opened = second.get(page)
    first.post(f"{page}/allowance", data=form_of(first.get(page), {"due": "2099-02-01T12:00"}))
    stopped = second.post(f"{page}/allowance", data=form_of(opened, {"extra_attempts": "2"}))
    assert (stopped.status_code, classroom.grade(assignment, student).extra_attempts) == (409, 0)
    second.post(f"{page}/allowance", data=form_of(stopped))
    grade = classroom.grade(assignment, student)
    assert (grade.extended_due.month, grade.extra_attempts) == (2, 2)


def test_a_form_that_was_refused_once_still_knows_what_was_typed(classroom, first, second):
    page = f"{COURSE}/settings/"
    refused = second.post(page, data=form_of(second.get(page), {"title": " ", "practice": "off"}))
    first.post(page, data=form_of(first.get(page), {"time_zone": "Europe/Oslo"}))
    stopped = second.post(page, data=form_of(refused, {"title": "Mine"}))
    assert (refused.status_code, stopped.status_code) == (400, 409)
    second.post(page, data=form_of(stopped))
    classroom.session.refresh(course := classroom.course)
    assert (course.title, course.practice, course.time_zone) == ("Mine", "off", "Europe/Oslo")


def test_only_the_ticked_assignments_can_make_the_list_stale(classroom, first):
    drafts = [classroom.assignment(slug, publish=False) for slug in ("a", "b")]
    opened = first.get(f"{COURSE}/manage/")
    classroom.assignment("b", prompt="Half written")
    first.post(f"{COURSE}/manage/arrange", data=form_of(opened, {"slug": "a"}))
    stopped = first.post(f"{COURSE}/manage/arrange", data=form_of(opened, {"slug": "b"}))
    classroom.session.expire_all()
    assert [draft.published for draft in drafts] == [True, False]
    assert form_of(stopped).getlist("slug") == ["b"]


def test_a_preview_does_not_hide_that_the_draft_was_published(classroom, first, second, monkeypatch):
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))
    assignment, page = classroom.assignment(publish=False), f"{COURSE}/manage/edit/cnf"
    opened = second.get(page)
    first.post(f"{COURSE}/manage/arrange?action=publish&slug=cnf")
    previewed = second.post(page, data=form_of(opened, {"action": "preview", "key-title": "Mine"}))
    stopped = second.post(page, data=form_of(previewed, {"action": "save"}))
    assert (previewed.status_code, stopped.status_code) == (200, 409)
    assert "Published Was no Now yes" in words_of(stopped)
    second.post(page, data=form_of(stopped, {"action": "save"}))
    classroom.session.refresh(assignment)
    assert assignment.title == "Mine"


def test_a_roster_does_not_remove_someone_whom_its_preview_did_not_show(classroom, first, student):
    preview = first.post(f"{COURSE}/people/roster", data={"pasted": "Name,E-mail\nAda A,ada@school.invalid"})
    late = classroom.person()
    sent = form_of(preview, {"save": "", "remove_absent": "on"}, holding='name="save"')
    stopped = first.post(f"{COURSE}/people/roster/confirm", data=sent)
    classroom.session.refresh(late)
    assert (stopped.status_code, late.active) == (409, True)
    assert first.post(f"{COURSE}/people/roster/confirm", data=form_of(stopped)).status_code < 400


@on_both_databases
def test_of_two_saves_at_once_only_one_passes(classroom, first, second, student, monkeypatch):
    submission = classroom.graded(classroom.assignment(), student, WRONG)
    page, both_in_the_view = address_of(submission), Barrier(2)
    typed_score = submission_views.typed_score

    def typed_score_together(*arguments):
        both_in_the_view.wait(timeout=60)
        return typed_score(*arguments)

    monkeypatch.setattr(submission_views, "typed_score", typed_score_together)
    forms = {
        client: form_of(client.get(page), {"comment": name}) for client, name in ((first, "A"), (second, "B"))
    }
    with ThreadPoolExecutor(2) as pool:
        statuses = list(pool.map(lambda client: client.post(page, data=forms[client]).status_code, forms))
    classroom.session.refresh(submission)
    assert (statuses, submission.staff_comment) in [([303, 409], "A"), ([409, 303], "B")]
