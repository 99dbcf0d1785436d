import re
from datetime import timedelta

import pytest
from flask import request
from sqlalchemy import select

from grader.lms.lti import roster
from grader.store.tables.people import Enrolment
from tests.support.databases import on_both_databases
from tests.support.lms.campus import text_of
from tests.support.lms.platform import INSTRUCTOR, MENTOR


def sync(campus):
    """The names of those who are in the course afterwards."""
    campus.sync()
    return {one.user.name for one in campus.session.scalars(select(Enrolment).filter_by(active=True))}


@on_both_databases
@pytest.mark.parametrize("vendor", ["canvas"])
def test_every_page_is_read_and_people_come_and_go(campus):
    course, names = campus.course, {f"Student{number}" for number in range(21)}
    campus.lms.page_size = 10
    people = [course.add(name) for name in sorted(names)]
    course.add("Parent", MENTOR)
    campus.classroom.person(name="Local")
    teacher = campus.connect(owner=campus.classroom.person("instructor", "Owner")).client
    staying = names | {"Local", "Owner", "Teacher"}
    assert sync(campus) == staying
    assert "On the roster: 22. New: 21. Left: 0." in text_of(teacher.get("/courses/theory/integrations/lms"))

    del course.people[people[0].id]
    people[1].status, people[2].roles = "Inactive", [INSTRUCTOR]
    assert sync(campus) == staying - {people[0].name, people[1].name}
    assert campus.enrolment_of(people[2]).role == "instructor"
    people[1].status = "Active"
    assert sync(campus) == staying - {people[0].name}


def test_a_roster_that_is_not_whole_removes_nobody(campus):
    campus.lms.page_size = 2
    for name in ("Ada", "Bea", "Cy"):
        campus.course.add(name)
    teacher = campus.connect().client
    everyone = sync(campus)

    def second_page(*answer):
        return lambda: answer if "Bookmark" in request.args else None

    def only_page(*answer):
        return lambda: answer if request.path.endswith("roster") else None

    address = f"{campus.lms.url}/courses/course-1/roster"
    elsewhere = address.replace("localhost", "127.0.0.1")
    for interference, cause in [
        (second_page("down", 500), "It answered 500"),
        (second_page("<html>", 200), "cannot be read"),
        (second_page({"members": [{"roles": []}]}, 200), "user_id”: it is missing"),
        (second_page({"members": []}, 200, {"Link": f"<{address}>; rel=next"}), "read already"),
        (second_page({"members": []}, 200, {"Link": f'<{elsewhere}>; rel="next"'}), "another server"),
        (only_page({"members": []}, 200), "lists nobody"),
    ]:
        campus.lms.interfere = interference
        assert sync(campus) == everyone
        assert cause in text_of(teacher.get("/courses/theory/integrations/lms"))


def test_a_launch_outranks_a_lagging_roster_and_a_change_of_section_keeps_the_student(campus, monkeypatch):
    campus.connect()
    ada, enrolment = campus.student("Ada", campus.lms.link(campus.course))
    del campus.course.people[ada.id]
    assert "Ada" in sync(campus)
    monkeypatch.setattr(roster, "LAUNCH_GRACE", timedelta())
    assert "Ada" not in sync(campus)

    section = campus.lms.course()
    campus.connect(section)
    section.people[ada.id] = ada
    assert "Ada" in sync(campus)
    assert enrolment.active


def test_names_in_moodles_roster_are_html_and_those_in_its_launches_are_not(campus):
    campus.connect()
    campus.course.add("Ada & <Bea>")
    campus.student("R&amp;D", campus.course.links[0])
    assert sync(campus) >= {"Ada & <Bea>", "R&amp;D"}


@pytest.mark.parametrize("vendor", ["canvas"])
def test_a_variable_that_canvas_did_not_expand_is_no_student_number(campus):
    campus.connect()
    link, bea = campus.course.links[0], campus.course.add("Bea")
    bea.student_id = "0042"
    campus.visitor().launch(campus.course, bea, link)
    people = (campus.teacher, campus.student("Ada", link)[0], bea)
    assert [campus.enrolment_of(person).external_id for person in people] == [None, None, "0042"]


def test_when_many_enrolments_expire_an_instructor_decides_who_leaves(campus):
    page = "/courses/theory/integrations/lms"
    ada, bea, cy, _ = (campus.course.add(name) for name in ("Ada", "Bea", "Cy", "Dee"))
    teacher = campus.connect().client
    everyone = sync(campus)
    ada.status = bea.status = cy.status = "Expired"
    assert sync(campus) == everyone
    asked = teacher.get(page)
    assert "no longer lists 3 students" in text_of(asked)

    cy.status = "Active"  # after the page was opened
    sync(campus)
    url = re.search(r'action="([^"]*/leavers)"', asked.text)[1]
    ticked = re.findall(r'id="leaver-(\d+)"', asked.text)[1:]
    assert len(ticked) == 2
    teacher.post(url, data={"leaver": ticked})
    assert "no longer lists 1 student" in text_of(teacher.get(page))
    assert sync(campus) == everyone - {"Bea"}
