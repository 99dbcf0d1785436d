"""What one LMS does differently with columns and scores."""

from datetime import timedelta

import pytest
from gunicorn.config import Config
from gunicorn.http import RequestParser
from sqlalchemy import select

from grader.store.tables.base import now
from grader.store.tables.integrations import DeliveryPause
from grader.web import server
from tests.support.classroom import RIGHT, WRONG
from tests.support.lms.campus import text_of
from tests.support.lms.scene import PAGE, Scene
from tests.support.lms.services import THROTTLED

on_canvas = pytest.mark.parametrize("vendor", ["canvas"])
on_brightspace = pytest.mark.parametrize("vendor", ["brightspace"])


def test_moodle_is_asked_for_whole_points_up_to_100(campus):
    tasks = [campus.classroom.assignment(f"a{n}", points=points) for n, points in enumerate((0.25, 2.5, 150))]
    teacher = campus.connect()
    picker = teacher.launch(campus.course, campus.teacher, None)
    assert teacher.return_to_lms(teacher.send(picker, assignment=["a0", "a1", "a2"])).status_code == 200
    ada, enrolment = campus.student("Ada", campus.course.links[0])
    for task in tasks:
        campus.classroom.graded(task, enrolment, RIGHT)
    campus.do_chores()
    assert [campus.lms.column(link).scores[ada.id] for link in campus.course.links[1:]] == [1, 3, 100]


def test_moodles_reason_is_quoted_and_its_deleted_column_is_given_up(campus):
    scene = Scene(campus)
    del campus.lms.columns[scene.link.column]
    scene.answer(RIGHT)
    scene.in_lms()
    assert "Grade item 1 doesn't exist" in text_of(scene.teacher.get(PAGE))
    assert [delivery.state for delivery in scene.deliveries()] == ["failed"]


@on_canvas
def test_canvas_records_one_submission_at_the_time_of_the_answer(campus):
    scene, answered_at = Scene(campus), (now() - timedelta(hours=3)).replace(microsecond=0)
    scene.set_grade(0.5)
    assert (scene.in_lms(), scene.column.attempts) == (10, {})
    scene.set_grade(None)
    scene.answer(WRONG, at=answered_at)
    scene.in_lms()
    scene.answer(RIGHT)
    assert scene.in_lms() == 20
    assert (scene.column.attempts, scene.column.submitted_at) == ({"id-ada": 1}, {"id-ada": answered_at})


@on_canvas
def test_a_score_reaches_canvas_when_no_attempt_is_left_there(campus):
    scene = Scene(campus)
    scene.column.attempts_allowed = scene.column.attempts[scene.ada.id] = 1
    scene.answer(RIGHT)
    assert scene.in_lms() == 20
    scene.set_grade(0.5)
    assert (scene.in_lms(), len(campus.lms.score_requests)) == (10, 3)


@on_canvas
@pytest.mark.parametrize("has_token", [False, True])
def test_canvas_is_left_alone_while_it_throttles(campus, has_token):
    scene = Scene(campus)
    scene.set_grade(0.5 if has_token else None)
    scene.in_lms()
    campus.lms.interfere = lambda: THROTTLED
    scene.answer(RIGHT)
    scene.set_grade(1)
    campus.sync()
    page = text_of(scene.teacher.get(PAGE))
    assert ("1 × The LMS asks us to slow down" in page, "A sync is under way" in page) == (True, True)
    assert campus.session.scalar(select(DeliveryPause.until)) > scene.deliveries()[-1].tried_at


@on_canvas
def test_a_score_waits_for_a_canvas_course_that_is_unpublished_or_concluded(campus):
    scene, course = Scene(campus), campus.course
    campus.lms.when_concluded = (404, "The specified resource does not exist.")
    scene.answer(RIGHT)
    for course.published, course.concluded, cause in (
        (False, False, "not published"),
        (True, True, "concluded"),
    ):
        campus.hasten_deliveries()
        assert scene.in_lms() == "nothing sent"
        assert cause in text_of(scene.teacher.get(PAGE))
    course.concluded = False
    campus.hasten_deliveries()
    assert scene.in_lms() == 20


@on_canvas
def test_a_column_worth_nothing_is_pointed_out_and_filled_again_once_it_is_mended(campus):
    scene = Scene(campus)
    scene.column.maximum = 0
    scene.answer(RIGHT)
    assert scene.in_lms() == 0
    assert "is worth 0 points" in text_of(scene.teacher.get(PAGE))
    assert "is worth 0 points" in text_of(scene.teacher.get("/courses/theory/integrations/deliveries"))
    scene.column.maximum = 5
    campus.sync()
    assert scene.in_lms() == 5
    assert "is worth 0 points" not in text_of(scene.teacher.get(PAGE))


@on_brightspace
def test_a_brightspace_link_is_given_a_column_once(campus):
    task, lms = campus.classroom.assignment(points=4), campus.lms
    teacher, link = campus.connect(), lms.link(campus.course, "cnf")
    ada, enrolment = campus.student("Ada", link)
    campus.classroom.graded(task, enrolment, RIGHT)
    teacher.launch(campus.course, campus.teacher, lms.link(campus.course, "cnf"))
    campus.do_chores()
    assert [column.scores for _, column in lms.columns.values()] == [{ada.id: 4}]

    del lms.columns[link.column]  # the instructor does not want it
    link.column = None
    teacher.client.post(f"{PAGE}/columns/{campus.column_id()}/forget")
    teacher.launch(campus.course, campus.teacher, link)
    campus.sync()
    assert lms.columns == {}


def test_gunicorn_takes_the_longest_login_that_we_do(campus):
    parameters = campus.lms.login_parameters(campus.course, campus.teacher, None)
    parameters["lti_message_hint"] += "x" * (6000 - sum(map(len, parameters.values())))
    login = campus.app.test_client().get("/lti/login", query_string=parameters)
    assert login.status_code == 303
    config = Config()
    for name, value in server.gunicorn_options(campus.settings, listener=0).items():
        config.set(name, value)
    sent = f"GET {login.request.full_path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
    assert next(RequestParser(config, [sent], ("127.0.0.1", 0))).path == "/lti/login"
