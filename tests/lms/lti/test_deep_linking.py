from datetime import UTC, datetime

from grader.courses.coursework.assignments import find_assignment
from grader.courses.coursework.authoring.library import library
from tests.support.classroom import RIGHT
from tests.support.lms.campus import on_every_lms, text_of
from tests.support.lms.platform import DEEP


@on_every_lms
def test_a_picked_assignment_becomes_a_link_with_a_grade_column(campus):
    task = campus.classroom.assignment(points=4, due=datetime(2099, 1, 2, tzinfo=UTC))
    teacher = campus.connect()
    picker = teacher.launch(campus.course, campus.teacher, None)
    assert teacher.return_to_lms(teacher.send(picker, assignment="cnf")).text == "<p>Links added: 1</p>"
    [item] = campus.lms.deep_links
    assert (item["title"], item["submission"]) == ("To CNF", {"endDateTime": "2099-01-02T00:00:00+00:00"})

    link = campus.course.links[-1]
    ada, enrolment = campus.student("Ada", link)
    campus.classroom.graded(task, enrolment, RIGHT)
    campus.do_chores()
    assert campus.lms.column(link).scores == {ada.id: 4}


def test_several_can_be_picked_and_ready_made_ones_join_the_course(campus):
    campus.classroom.assignment()
    teacher, ready = campus.connect(), next(iter(library()))
    picker = teacher.launch(campus.course, campus.teacher, None)
    assert "Choose an assignment." in text_of(teacher.send(picker, assignment="unknown"))
    teacher.return_to_lms(teacher.send(picker, assignment=["cnf", ready]))
    assert [item["custom"]["assignment"] for item in campus.lms.deep_links] == ["cnf", ready]
    assert find_assignment(campus.session, campus.classroom.course, ready).published

    picker = teacher.launch(campus.course, campus.teacher, None)
    teacher.return_to_lms(teacher.send(picker, assignment="cnf", cancel="on"))
    assert campus.lms.deep_links == []


def test_the_platforms_limits_are_honoured(campus):
    campus.classroom.assignment()
    teacher, ready = campus.connect(), next(iter(library()))
    query = teacher.log_in(campus.course, campus.teacher, None)
    claims = campus.lms.claims_for(query)
    claims[DEEP + "deep_linking_settings"] |= {"accept_multiple": "false", "accept_lineitem": False}
    picker = teacher.present(query, campus.lms.sign(claims))
    assert 'type="checkbox"' not in picker.text
    assert "only one assignment" in text_of(teacher.send(picker, assignment=["cnf", ready]))
    assert find_assignment(campus.session, campus.classroom.course, ready) is None
    answer = teacher.send(picker, assignment="cnf")
    assert f"form-action 'self' {campus.lms.url};" in answer.headers["Content-Security-Policy"]
    teacher.return_to_lms(answer)
    assert "lineItem" not in campus.lms.deep_links[0]


def test_a_link_made_by_hand_is_given_its_assignment_by_the_instructor(campus):
    campus.classroom.assignment()
    teacher, link = campus.connect(), campus.lms.link(campus.course, maximum=10)
    ada = campus.course.add("Ada")
    assert "leads to no assignment" in text_of(campus.visitor().launch(campus.course, ada, link))
    picker = teacher.launch(campus.course, campus.teacher, link)
    assert teacher.send(picker, assignment="cnf").request.path == "/courses/theory/work/cnf"
    assert campus.visitor().launch(campus.course, ada, link).request.path == "/courses/theory/work/cnf"
