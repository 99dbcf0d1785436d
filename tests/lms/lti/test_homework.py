"""A homework's link and its one column, judged by what ends up in the test platform's gradebook."""

import json
import threading
import time
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from sqlalchemy import event, select, text

from grader.courses.coursework.authoring.arranging import delete_assignment, set_homework_published
from grader.courses.coursework.authoring.parts import delete_homework, put_in, take_out
from grader.courses.coursework.authoring.ready_homework import ready_homeworks
from grader.courses.grades.adjustments import override_grade
from grader.courses.grades.marking.releasing import release_marks, withdraw_marks
from grader.courses.grades.regrading import apply_next_batch, apply_regrade, propose_regrade
from grader.courses.lifecycle.merging import merge_students
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from tests.support.classroom import RIGHT, source
from tests.support.homework import homework_source, make_homework
from tests.support.lms.campus import text_of
from tests.support.lms.scene import PAGE, Scene
from tests.support.marking import BASE, ESSAY, STEP, give_mark, rubric
from tests.support.service import eventually


class Sheet(Scene):
    """A homework of two problems, worth 4 and 6 points, with a column of 100 that one student has opened."""

    def __init__(self, campus, second=None, **terms):
        self.campus, self.room = campus, campus.classroom
        self.task, self.owner = self.room.assignment("first", points=4), self.room.person("instructor")
        self.second = self.room.assignment("second", **{"points": 6} | (second or {}))
        self.homework = make_homework(self.room, [self.task, self.second], **terms)
        self.teacher = campus.connect(owner=self.owner).client
        self.link = campus.lms.link(campus.course, homework="week-1", maximum=100)
        self.column = campus.lms.column(self.link)
        self.ada, self.enrolment = campus.student("Ada", self.link)
        campus.do_chores()

    def after(self, change, *arguments, **options):
        """The total in the LMS once the instructor has made this change."""
        change(self.room.session, *arguments, self.owner.user, **options)
        self.room.session.commit()
        return self.in_lms()


def test_a_picked_homework_gets_one_column_and_its_link_opens_the_sheet(campus):
    room, lms, course = campus.classroom, campus.lms, campus.course
    parts = [room.assignment("week-1", points=4), room.assignment("other", points=2)]  # one has its slug
    homework = make_homework(room, parts, due=datetime(2099, 1, 2, tzinfo=UTC))
    teacher = campus.connect()
    picker = teacher.launch(course, campus.teacher, None)
    assert "would count twice" in text_of(teacher.send(picker, assignment=["homework:week-1", "other"]))
    teacher.return_to_lms(teacher.send(picker, assignment="homework:week-1"))
    [item], link = lms.deep_links, course.links[-1]
    assert (item["title"], item["submission"]) == ("Week 1", {"endDateTime": "2099-01-02T00:00:00+00:00"})

    ada, enrolment = campus.student("Ada", course.links[0])  # so the column is found by a sync
    room.graded(parts[0], enrolment, RIGHT)
    campus.do_chores()
    assert (lms.column(link).maximum, lms.column(link).scores) == (6, {ada.id: 4})
    visitor = campus.visitor()
    assert visitor.launch(course, ada, link).request.path == "/courses/theory/homework/week-1"
    assert visitor.client.get("/courses/theory/work/other").status_code == 200
    assert text_of(campus.visitor().launch(course, None, link)).count("To CNF") == 2

    set_homework_published(campus.session, homework, False, room.person("instructor").user)
    campus.session.commit()
    assert "That homework is not open yet" in text_of(visitor.launch(course, ada, link))
    assert "To CNF" not in text_of(campus.visitor().launch(course, None, link))


def test_a_ready_made_homework_can_be_picked(campus):
    teacher, ready = campus.connect(), min(ready_homeworks().values(), key=lambda one: len(one.entries))
    picker = teacher.launch(campus.course, campus.teacher, None)
    assert f'value="ready:{ready.slug}"' in picker.text
    teacher.return_to_lms(teacher.send(picker, assignment=f"ready:{ready.slug}"))
    sheet = campus.visitor().launch(campus.course, campus.course.add("Ada"), campus.course.links[-1])
    assert [item["title"] for item in campus.lms.deep_links] == [ready.title]
    assert all(entry.title in text_of(sheet) for entry in ready.entries)


def test_the_total_follows_every_change(campus):
    sheet, room = Sheet(campus), campus.classroom
    homework, ada = sheet.homework, sheet.enrolment
    sheet.answer(RIGHT)
    assert sheet.in_lms() == 40
    assert sheet.after(override_grade, sheet.second, ada, 0.5, "") == 70

    third = room.assignment("third", points=10)  # which Ada never touches
    assert sheet.after(put_in, homework, [third]) == 35
    room.assignment("third", points=4)
    assert sheet.in_lms() == 50
    assert sheet.after(take_out, homework, [third]) == 70
    assert sheet.after(put_in, homework, [third]) == 50
    assert sheet.after(delete_assignment, third) == 70

    twin = room.person()
    room.graded(sheet.second, twin, RIGHT)
    assert sheet.after(override_grade, sheet.second, ada, None, "") == 40
    assert sheet.after(merge_students, twin, ada) == 100

    room.assignment("first", points=4, forms=["gnf"])
    regrade = propose_regrade(room.session, sheet.task, sheet.owner.user)
    room.session.commit()
    room.work_off_queue()
    sheet.after(apply_regrade, regrade)
    while apply_next_batch(room.session):
        room.session.commit()
    earned = room.grade(sheet.task, twin).score
    assert (earned < 1, sheet.in_lms()) == (True, pytest.approx(60 + 40 * earned, abs=0.1))

    sent = len(campus.lms.score_requests)
    sheet.after(set_homework_published, homework, False)
    sheet.after(delete_homework, homework, with_parts=False)
    assert (len(campus.lms.score_requests), sheet.deliveries()) == (sent, [])


@pytest.mark.parametrize("vendor", ["canvas", "moodle"])
def test_an_unmarked_part_is_told_and_a_mark_only_once_it_is_released(campus, vendor):
    def state():
        is_flagged = ada in column.needs_grading if vendor == "canvas" else column.comments[ada] is not None
        return column.scores[ada], is_flagged

    sheet = Sheet(campus, ESSAY)
    column, ada = sheet.column, sheet.ada.id
    essay = campus.classroom.graded(sheet.second, sheet.enrolment, "Because.")
    assert (sheet.in_lms(), campus.lms.score_requests[-1]["gradingProgress"]) == (None, "PendingManual")
    sheet.answer(RIGHT)
    assert (sheet.in_lms(), state()) == (40, (40, True))

    give_mark(campus.classroom, essay, sheet.owner, STEP)
    assert (sheet.in_lms(), len(campus.lms.score_requests)) == (40, 2)
    sheet.after(release_marks, sheet.second)
    assert state() == (76, False)
    sheet.after(withdraw_marks, sheet.second)
    assert state() == (40, True)
    assert column.attempts == ({ada: 1} if vendor == "canvas" else {})


@pytest.mark.parametrize("vendor", ["canvas"])
def test_a_written_answer_with_a_column_of_its_own_is_handed_in_before_it_is_marked(campus):
    scene = Scene(campus, **ESSAY)
    scene.answer("Because.")
    assert (scene.in_lms(), scene.column.attempts, scene.column.needs_grading) == (
        None,
        {"id-ada": 1},
        {"id-ada"},
    )


def test_a_hidden_part_stays_out_of_the_total_until_it_is_shown(campus):
    sheet = Sheet(campus, {"feedback": "none"})
    campus.classroom.graded(sheet.second, sheet.enrolment, RIGHT)
    assert sheet.in_lms() == "nothing sent"
    sheet.answer(RIGHT)
    assert (sheet.in_lms(), sheet.column.comments[sheet.ada.id]) == (
        40,
        "Not final: 1 problem is still to be marked or released.",
    )
    assert "Week 1 leaves out To CNF" in text_of(sheet.teacher.get(PAGE))
    assert sheet.after(override_grade, sheet.second, sheet.enrolment, 0.5, "") == 40
    assert len(campus.lms.score_requests) == 1

    campus.classroom.assignment("second", points=6, feedback="none", due=now() + timedelta(days=1))
    sheet.set_grade(0.5)
    assert sheet.in_lms() == 20
    assert sheet.deliveries()[-1].due_at > now() + timedelta(hours=23)
    campus.hasten_deliveries()
    assert sheet.in_lms() == 20
    campus.classroom.assignment("second", points=6, feedback="none", due=now() + timedelta(seconds=0.2))
    assert eventually(lambda: time.sleep(0.2) or sheet.in_lms() == 50)
    assert sheet.column.comments[sheet.ada.id] is None


@pytest.mark.parametrize("backend", ["postgresql"])  # SQLite has one writer at a time
def test_two_parts_graded_at_once_give_the_total_of_both(campus):
    sheet = Sheet(campus)
    with campus.database.session() as one, campus.database.session() as other:
        for session, part in ((one, sheet.task), (other, sheet.second)):
            rows = [session.get(type(row), row.id) for row in (part, sheet.enrolment, sheet.owner.user)]
            override_grade(session, rows[0], rows[1], 0.5, "", rows[2])
        later = threading.Thread(target=other.commit)

        @event.listens_for(one, "before_commit")
        def let_the_other_catch_up(_session):
            later.start()
            waiting = text("SELECT count(*) FROM pg_locks WHERE NOT granted")
            eventually(lambda: not later.is_alive() or one.scalar(waiting))

        one.commit()
        later.join()
    assert [(one.state, one.payload["score"]) for one in sheet.deliveries()] == [
        ("superseded", 0.2),
        ("pending", 0.5),
    ]
    assert sheet.in_lms() == 50


def test_a_column_outlives_the_move_into_a_homework_and_counting_twice_is_pointed_out(campus):
    scene = Scene(campus)
    make_homework(campus.classroom, [scene.task, campus.classroom.assignment("other")])
    scene.answer(RIGHT)
    assert scene.in_lms() == 20
    assert "counts some work twice" not in text_of(scene.teacher.get(PAGE))
    teacher, link = campus.visitor(), campus.lms.link(campus.course, homework="week-1", maximum=10)
    assert "would count twice: To CNF" in text_of(teacher.launch(campus.course, campus.teacher, None))
    assert "counts this twice" in text_of(teacher.launch(campus.course, campus.teacher, link))
    assert (scene.in_lms(), campus.lms.column(link).scores) == (20, {scene.ada.id: 5})

    page = text_of(scene.teacher.get(PAGE))
    assert ("To CNF, in Week 1" in page, "Week 1 2 problems 1 0 0" in page) == (True, True)
    total = campus.session.scalar(select(Delivery.id).where(Delivery.cell_id.is_not(None)))
    for path in ("deliveries", f"deliveries/{total}"):
        assert "Ada · Week 1" in text_of(scene.teacher.get(f"/courses/theory/integrations/{path}"))
    campus.lms.column(link).scores.clear()
    scene.teacher.post(f"/courses/theory/integrations/deliveries/{total}/resend")
    assert (scene.in_lms(), campus.lms.column(link).scores) == (20, {scene.ada.id: 5})


def test_moving_a_linked_assignment_into_a_linked_homework_is_warned_of(campus):
    sheet, manage = Sheet(campus), "/courses/theory/manage"
    for slug in ("linked", "imported", "unlinked"):
        campus.classroom.assignment(slug, title=slug.title())
    for slug in ("linked", "imported"):
        campus.student(f"Student-{slug}", campus.lms.link(campus.course, slug, maximum=10))

    def after_adding(slug):
        url = f"{manage}/homework/week-1/add"
        return text_of(sheet.teacher.post(url, data={"own": slug}, follow_redirects=True))

    assert "in its homework’s: Linked." in after_adding("linked")
    assert "counts this twice" not in after_adding("unlinked")
    files = {"_homework.toml": homework_source(), "imported.toml": source(title="Imported")}
    folder = [(BytesIO(text.encode()), f"week-1/{name}") for name, text in files.items()]
    page = sheet.teacher.post(
        f"{manage}/import", data={"folder": folder, "replace": "on"}, follow_redirects=True
    )
    assert "in its homework’s: Imported." in text_of(page)


@pytest.mark.parametrize("vendor", ["canvas", "moodle"])
def test_nothing_that_sends_scores_again_tells_of_an_unreleased_mark(campus):
    sheet, room, lms = Sheet(campus, ESSAY), campus.classroom, campus.lms
    own = lms.column(lms.link(campus.course, "second", maximum=6, resource_id="second"))

    def sent_afresh():
        """Every score is sent again when the columns' points change."""
        lms.score_requests.clear()
        for column in (own, sheet.column):
            column.maximum += 1
        campus.sync()
        campus.do_chores()
        return sorted(json.dumps(score | {"timestamp": None}) for score in lms.score_requests)

    sheet.answer(RIGHT)
    essay = room.graded(sheet.second, sheet.enrolment, "Because.")
    campus.do_chores()
    campus.sync()
    campus.do_chores()
    unmarked = sent_afresh()
    assert len(unmarked) == 2

    lms.score_requests.clear()
    give_mark(room, essay, sheet.owner, STEP, comment="Go on")
    room.assignment("second", **ESSAY | {"points": 6, "rubric": rubric((2, BASE), (6, STEP))})
    sheet.after(merge_students, sheet.enrolment, room.person())
    assert lms.score_requests == []
    assert sent_afresh() == unmarked

    sheet.after(release_marks, sheet.second)
    assert own.scores[sheet.ada.id] == 0.75 * own.maximum
    sheet.after(withdraw_marks, sheet.second)
    assert own.scores[sheet.ada.id] is None
    assert sent_afresh() == unmarked
