"""Grade passback, judged by what ends up in the test platform's gradebook."""

import threading
import time
from datetime import timedelta

import pytest
from flask import request
from sqlalchemy import select

from grader.courses.coursework.authoring.arranging import set_published
from grader.courses.grades.adjustments import grant_allowance, override_grade
from grader.lms.lti import keys
from grader.outboxes import deliveries
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiIdentity, LtiMember
from grader.worker.delivery_sender import DeliverySender
from tests.support.classroom import RIGHT, UNREADABLE, WRONG, Classroom
from tests.support.databases import on_both_databases
from tests.support.lms.campus import on_every_lms, text_of
from tests.support.lms.scene import PAGE, Scene
from tests.support.service import eventually


@on_every_lms
def test_each_change_arrives_even_within_one_second(campus):
    scene = Scene(campus)
    scene.column.attempts_allowed = 1
    scene.answer(UNREADABLE)
    assert scene.in_lms() == "nothing sent"
    for score, points in ((0.5, 10), (0, 0), (0.25, 5), (None, None)):
        scene.set_grade(score)
        assert scene.in_lms() == points
    scene.answer(RIGHT)
    assert scene.in_lms() == 20
    scene.answer(WRONG)  # the best counts, so there is nothing new to say
    assert scene.in_lms() == 20
    assert [delivery.tries for delivery in scene.deliveries()] == [1] * 5
    assert campus.lms.requests.count("/token") == 3  # one for each of scores, the roster and columns


def test_the_score_is_the_one_that_counts_and_staff_send_none(campus):
    due, closes = now() - timedelta(hours=1), now() + timedelta(days=1)
    scene = Scene(campus, counts="last", due=due, closes=closes, late_penalty=25)
    scene.answer(RIGHT, at=due - timedelta(hours=1))
    assert scene.in_lms() == 20
    scene.answer(RIGHT)
    campus.classroom.graded(scene.task, campus.enrolment_of(campus.teacher), RIGHT)
    assert scene.in_lms() == 15
    assert {score["userId"] for score in campus.lms.score_requests} == {scene.ada.id}


def test_a_hidden_score_goes_by_itself_when_the_deadline_and_the_extension_have_passed(campus):
    scene = Scene(campus, feedback="none", due=now() + timedelta(days=1))
    bea, extended = campus.student("Bea", scene.link)
    scene.answer(RIGHT, at=now() - timedelta(hours=1))
    campus.classroom.graded(scene.task, extended, RIGHT)
    grant_allowance(
        campus.session,
        scene.task,
        extended,
        due=now() + timedelta(days=2),
        extra_attempts=0,
        actor=scene.owner.user,
    )
    campus.session.commit()
    campus.hasten_deliveries()  # even if a delivery is due, the sender checks that the score may be shown
    assert scene.in_lms() == "nothing sent"
    assert "To CNF 0 0 2" in text_of(scene.teacher.get(PAGE))

    campus.classroom.assignment(feedback="none", due=now() + timedelta(seconds=0.2))
    assert eventually(lambda: time.sleep(0.2) or scene.in_lms() == 20)
    assert bea.id not in scene.column.scores
    grant_allowance(
        campus.session,
        scene.task,
        extended,
        due=now() + timedelta(seconds=0.2),
        extra_attempts=0,
        actor=scene.owner.user,
    )
    campus.session.commit()
    assert eventually(lambda: time.sleep(0.2) or (scene.in_lms() and scene.column.scores.get(bea.id) == 20))


def test_editing_the_level_or_publishing_releases_scores_and_hiding_erases_none(campus):
    scene = Scene(campus, feedback="none")
    scene.answer(RIGHT)
    assert (scene.in_lms(), scene.deliveries()) == ("nothing sent", [])
    assert "so none is sent" in text_of(scene.teacher.get(PAGE))
    campus.classroom.assignment(feedback="verdict")
    assert scene.in_lms() == 20
    scene.set_grade(0.5)
    set_published(campus.session, scene.task, False, scene.owner.user)
    campus.session.commit()
    assert scene.in_lms() == 20
    set_published(campus.session, scene.task, True, scene.owner.user)
    campus.session.commit()
    assert scene.in_lms() == 10


@on_both_databases
def test_earlier_grades_follow_once_the_column_or_the_student_is_known(campus):
    room, lms, course = campus.classroom, campus.lms, campus.course
    first, second, local = room.assignment("first"), room.assignment("second"), room.person()
    room.graded(first, local, RIGHT)
    teacher = campus.connect().client
    _, enrolment = campus.student("Ada", lms.link(course))
    room.graded(first, enrolment, RIGHT)
    room.graded(second, enrolment, RIGHT)

    launched, never_launched = (
        lms.link(course, "first", maximum=3),
        lms.link(course, maximum=7, resource_id="second"),
    )
    campus.visitor().launch(course, campus.teacher, launched)
    course.add("Bea").email = local.user.email.upper()
    campus.do_chores()
    assert (lms.column(launched).scores, lms.column(never_launched).scores) == ({"id-ada": 3}, {"id-ada": 7})

    key = f"{lti_member_id(campus, 'id-bea')}-{local.id}"
    assert f'value="{key}"' in teacher.get(PAGE).text
    account = local.user
    teacher.post(f"{PAGE}/matches", data={"match": [key, "1-1"]})
    campus.do_chores()
    assert lms.column(launched).scores == {"id-ada": 3, "id-bea": 3}
    assert local.user is account
    assert "The same student twice" not in teacher.get(PAGE).text


def lti_member_id(campus, subject):
    return campus.session.scalar(select(LtiMember.id).join(LtiIdentity).filter_by(subject=subject))


def test_two_accounts_that_both_hold_work_are_joined_and_the_lms_follows_the_one_grade(campus):
    scene, local = Scene(campus), campus.classroom.person()
    scene.ada.email = local.user.email
    scene.answer(RIGHT)
    assert scene.in_lms() == 20
    override_grade(campus.session, scene.task, local, 0.5, "", campus.classroom.person("instructor").user)
    local.self_joined, local.user.password_hash = True, "set without mail"
    campus.session.commit()
    page = scene.teacher.get(PAGE).text
    assert ("has not proved it" in page, 'name="match"' in page) == (True, False)
    scene.teacher.post(f"{PAGE}/matches", data={"doubted": f"{lti_member_id(campus, 'id-ada')}-{local.id}"})
    assert campus.enrolment_of(scene.ada) is local
    assert (campus.classroom.grade(scene.task, local).attempts_used, scene.in_lms()) == (1, 10)


def test_a_score_goes_only_to_the_students_own_section(campus):
    scene, section = Scene(campus), campus.lms.course()
    campus.connect(section)
    link, bea = campus.lms.link(section, "cnf", maximum=1), section.add("Bea")
    campus.visitor().launch(section, bea, link)
    campus.classroom.graded(scene.task, campus.enrolment_of(bea), RIGHT)
    scene.set_grade(0.5)
    assert (scene.in_lms(), campus.lms.column(link).scores) == (10, {bea.id: 1})
    assert len(campus.lms.score_requests) == 2


@on_both_databases
def test_a_slow_request_and_a_second_sender_cannot_reorder_scores(campus):
    scene, arrived, release = Scene(campus), threading.Event(), threading.Event()
    scene.in_lms()

    def hold_the_first_score():
        if request.path.endswith("/scores") and not arrived.is_set():
            arrived.set()
            release.wait(30)

    campus.lms.interfere = hold_the_first_score
    slow, other = (DeliverySender(campus.settings, campus.database) for _ in range(2))
    scene.set_grade(0.25)
    slow.do_round()
    assert arrived.wait(30)
    scene.set_grade(0.75)
    other.do_round()
    assert other.is_idle

    for delivery in scene.deliveries():  # as if the first sender had hung for longer than its lease
        delivery.leased_until = None
    campus.session.commit()
    assert scene.in_lms() == 15
    release.set()
    eventually(lambda: slow.do_round() and slow.is_idle)
    assert [score["scoreGiven"] for score in campus.lms.score_requests] == [7.5, 2.5]
    assert scene.in_lms() == 15
    assert deliveries.count_failing(campus.session, campus.classroom.course) == 0


def test_a_retry_or_a_resend_carries_the_newest_score(campus):
    scene = Scene(campus)
    scene.in_lms()
    campus.lms.interfere = lambda: ("down", 500)
    scene.set_grade(0.25)
    assert scene.in_lms() == "nothing sent"
    scene.set_grade(0.75)
    campus.lms.interfere = lambda: None
    campus.hasten_deliveries()
    assert scene.in_lms() == 15
    old, new = scene.deliveries()
    for delivery in (old, new):
        scene.teacher.post(f"/courses/theory/integrations/deliveries/{delivery.id}/resend")
        assert scene.in_lms() == 15
    assert [score["scoreGiven"] for score in campus.lms.score_requests] == [7.5, 7.5]
    assert [delivery.state for delivery in scene.deliveries()] == ["superseded", "delivered"]


def test_a_conflict_in_moodle_is_not_taken_for_success(campus):
    scene = Scene(campus)
    scene.column.stamps[scene.ada.id] = now() + timedelta(hours=1)
    scene.answer(RIGHT)
    assert scene.in_lms() == "nothing sent"
    assert "1 × The LMS holds a score with a later time" in text_of(scene.teacher.get(PAGE))


@on_every_lms
def test_the_instructor_is_told_why_a_score_was_refused_and_it_arrives_later(campus):
    scene = Scene(campus)
    scene.in_lms()
    del campus.course.people[scene.ada.id]
    scene.answer(RIGHT)
    assert scene.in_lms() == "nothing sent"
    assert "does not count this person as a student" in text_of(scene.teacher.get(PAGE))
    campus.course.people[scene.ada.id] = scene.ada
    campus.hasten_deliveries()
    assert scene.in_lms() == 20
    assert "have not reached" not in scene.teacher.get(PAGE).text


@pytest.mark.parametrize("vendor", ["canvas"])
def test_other_refusals_are_put_in_plain_words(campus):
    def cause():
        campus.hasten_deliveries()
        assert scene.in_lms() == "nothing sent"
        return text_of(scene.teacher.get(PAGE))

    scene = Scene(campus)
    scene.answer(RIGHT)
    campus.lms.interfere = lambda: ({"error": "invalid_client"}, 400) if request.path == "/token" else None
    assert "The LMS did not give an access token. It answered 400: “invalid_client”" in cause()
    campus.lms.interfere, scene.column.published = lambda: None, False
    assert "not published in Canvas" in cause()
    campus.course.concluded = True
    assert "has concluded in Canvas" in cause()
    del campus.lms.columns[scene.link.column]
    assert "the assignment was deleted" in cause()
    scene.teacher.post(f"{PAGE}/columns/{campus.session.scalar(select(LtiColumn.id))}/forget")
    assert "have not reached" not in cause()


def test_scores_survive_a_revoked_token_and_a_new_key(campus):
    scene = Scene(campus)
    for score, at_once in ((0.25, False), (0.5, True), (0.75, False)):
        keys.rotate(campus.session, at_once=at_once)
        campus.lms.access_tokens.clear()
        scene.set_grade(score)
        assert scene.in_lms() == score * 20


def test_disconnecting_stops_scores_and_is_only_for_the_courses_instructors(campus):
    scene = Scene(campus)
    outsider = campus.signed_in(Classroom(campus.session, "other").person("instructor"))
    column = campus.session.scalar(select(LtiColumn))
    for action in (
        f"{column.context_id}/disconnect",
        f"{column.context_id}/sync",
        f"columns/{column.id}/forget",
    ):
        assert outsider.post(f"/courses/other/integrations/lms/{action}").status_code == 404
    scene.answer(RIGHT)
    scene.teacher.post(f"{PAGE}/{column.context_id}/disconnect")
    assert scene.in_lms() == "nothing sent"
    assert campus.classroom.grade(scene.task, scene.enrolment).score == 1
