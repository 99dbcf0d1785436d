"""What every control must do. Each is tried on the first documented or library assignment that uses it."""

import io
import re
from functools import cache
from html import unescape

import pytest
from sqlalchemy import select

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.authoring import inspection
from grader.courses.coursework.authoring.library import library
from grader.exercises.loading import parse_assignment
from grader.exercises.registry import KINDS
from grader.store.tables.work import Submission
from grader.web.controls.control import CONTROLS_FOLDER
from grader.web.controls.registry import CONTROLS
from tests.support.documented import best_verdict, documented_example
from tests.support.forms import form_of, words_of
from tests.support.markup import Parsed

TASK = "/courses/theory/work/task"
EDIT = "/courses/theory/manage/edit/task"
MARKUP = '"></textarea><script>{<b>}'


@cache
def source_by_control():
    sources = [documented_example(kind).source for kind in KINDS]
    sources += [entry.source for entry in library().values() if not entry.is_personal]
    return {parse_assignment(source).task().input: source for source in reversed(sources)}


@pytest.fixture(params=CONTROLS)
def control(request):
    return CONTROLS[request.param]


@pytest.fixture
def assignment(classroom, control):
    source = source_by_control()[control.name]
    save_assignment(classroom.session, classroom.course, "task", source, None, publish=True)
    classroom.session.commit()
    return parse_assignment(source)


@pytest.fixture
def client(classroom, client_for):
    return client_for(classroom.person("instructor"))


def model_fields(control, assignment):
    return {control.field: control.to_values(assignment.solve(), assignment.task())}


def test_every_kind_names_a_registered_control_and_every_control_is_used():
    assert set(source_by_control()) == set(CONTROLS)


def test_every_folder_is_registered_under_its_own_name():
    folders = {path.parent.name for path in CONTROLS_FOLDER.glob("*/__init__.py")}
    assert {name: control.name for name, control in CONTROLS.items()} == {name: name for name in folders}


def test_an_answer_is_sent_and_shown_again_by_a_plain_form(control, assignment, client, session):
    assert "Write your answer first" in words_of(client.post(TASK, data=form_of(client.get(TASK))))

    assert client.post(TASK, data=model_fields(control, assignment)).status_code == 303
    assert client.post(TASK, data=form_of(client.get(TASK))).status_code == 303
    (answer,) = set(session.scalars(select(Submission.answer)))
    assert assignment.grade(answer).verdict == best_verdict(assignment.kind)


def test_what_it_offers_works(control, assignment, client):
    page, fields = client.get(TASK).text, model_fields(control, assignment)

    def assisted(**more):
        return client.post(f"{TASK}/preview", data=fields | more).json

    assert ("data-preview>" in page) == control.has_preview
    assert assignment.preview(assignment.solve()).summary in unescape(assisted()["html"])
    assert ("Try a word" in page) == bool(control.tries_words_on)
    if control.tries_words_on:
        assert Parsed(assisted(try_word="")["html"]).text
    assert ("Load a file" in page) == control.takes_file
    if control.takes_file:
        loaded = assisted(file=(io.BytesIO(assignment.solve().encode()), "answer.txt"))
        assert len(loaded["values"]) == page.count("data-answer")
        report = assignment.grade(control.to_answer(loaded["values"], assignment.task()))
        assert report.verdict == best_verdict(assignment.kind)
    for anchor in re.findall(r"/help/notation#([\w-]+)", page):
        assert f'id="{anchor}"' in client.get("/help/notation").text


def test_any_text_stays_text_and_an_expired_form_gives_it_back(app, control, assignment, client):
    client.post(TASK, data={"file": (io.BytesIO(MARKUP.encode()), "answer.txt")})
    page = client.get(TASK)
    assert page.status_code == 200
    assert "<script>{" not in page.text
    assert "<b>" not in page.text

    app.config["WTF_CSRF_ENABLED"] = True
    assert words_of(client.post(TASK, data={control.field: "Mine"})).count("Mine") == 1


def test_it_grades_in_the_instructors_trial_box_and_never_blocks_saving(assignment, client, monkeypatch):
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))
    filled_in = client.post(EDIT, data=form_of(client.get(EDIT), {"action": "try-model"}))
    tried = client.post(EDIT, data=form_of(filled_in, {"action": "try"}))
    assert f'data-verdict="{best_verdict(assignment.kind)}"' in tried.text
    assert "required" not in Parsed(tried.text.partition('id="trial"')[2]).attributes


def test_its_static_files_are_served_to_anyone_and_its_code_is_not(control, client_for):
    client, folder = client_for(None), CONTROLS_FOLDER / control.name / "static"
    address = f"/static/controls/{control.name}"
    for path in folder.rglob("*.*"):
        with client.get(f"{address}/{path.relative_to(folder).as_posix()}") as reply:
            assert reply.data == path.read_bytes()
    for name in ("__init__.py", "../__init__.py"):
        assert client.get(f"{address}/{name}").status_code == 404
