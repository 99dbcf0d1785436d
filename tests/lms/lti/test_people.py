"""Who a launch signs in, in which course, and how far that reaches."""

import pytest
from sqlalchemy import select

from grader.courses.people.accounts import user_for_email
from grader.courses.people.enrolments import enrol
from grader.lms.lti.addresses import site_of
from grader.lms.lti.linking import issue_code
from grader.lms.lti.roles import role_for
from grader.store.tables.lti import LtiColumn
from grader.store.tables.people import Course
from tests.support.classroom import Classroom
from tests.support.databases import on_both_databases
from tests.support.lms.campus import on_every_lms, register, text_of
from tests.support.lms.platform import ASSISTANT, CLAIM, INSTRUCTOR, LEARNER, LIS, MENTOR


@pytest.mark.parametrize(
    ("roles", "ours"),
    [
        ([LEARNER], "student"),
        (["Learner"], "student"),
        ([], "student"),
        ([f"{LIS}membership/Learner#NonCreditLearner"], "student"),
        ([LEARNER, f"{LIS}institution/person#Instructor"], "student"),
        ([LEARNER, f"{LIS}institution/person#Administrator"], "student"),
        ([INSTRUCTOR, ASSISTANT], "assistant"),
        ([LEARNER, ASSISTANT], "assistant"),
        ([INSTRUCTOR, LEARNER], "instructor"),
        ([f"{LIS}membership#ContentDeveloper"], "instructor"),
        ([f"{LIS}system/person#Administrator"], "instructor"),
        ([MENTOR], None),
        ([f"{LIS}institution/person#Instructor"], None),
        (["https://other.invalid/membership#Instructor"], None),
    ],
)
def test_roles(roles, ours):
    assert role_for(roles) == ours


@pytest.mark.parametrize(
    ("url", "site"),
    [
        ("HTTPS://LMS.School.invalid:443/a?b", "https://lms.school.invalid"),
        ("http://localhost:8080", "http://localhost:8080"),
        ("https://a.invalid; script-src *", None),
        ("https://*.invalid/", None),
        ("https://a.invalid@b.invalid/", None),
        ("https://a.invalid\\@b.invalid/", None),
        ("https://a.invalid/\r\nHeader: x", None),
        ("javascript://a.invalid/", None),
    ],
)
def test_only_a_plain_origin_can_reach_the_security_policy(url, site):
    assert site_of(url) == site


@on_every_lms
def test_the_first_instructor_creates_the_course_and_students_follow(campus):
    lms, course, teacher = campus.lms, campus.course, campus.visitor()
    link, ada = lms.link(course), course.add("Ada")
    assert "has not finished setting this up" in text_of(campus.visitor().launch(course, ada, link))

    asked = teacher.launch(course, campus.teacher, link)
    assert campus.visitor().client.get(asked.request.path).status_code == 400
    refused = teacher.send(asked, title="My title", time_zone="Nowhere")
    assert (refused.status_code, 'value="My title"' in refused.text) == (400, True)
    assert teacher.send(asked, course="theory").status_code == 400
    page = teacher.send(asked, title="Theory", time_zone="Europe/Oslo")
    assert page.request.path.startswith("/courses/theory-2/")
    assert teacher.client.get(asked.request.path).status_code == 400

    assert campus.visitor().launch(course, ada, link).request.path == "/courses/theory-2/work/"
    enrolment = campus.enrolment_of(ada)
    assert (enrolment.role, enrolment.user.name, enrolment.user.email) == ("student", "Ada", None)
    assert campus.enrolment_of(campus.teacher).role == "instructor"

    section = lms.course("Evening section")
    page = teacher.send(teacher.launch(section, campus.teacher, lms.link(section)), course="theory-2")
    assert page.request.path.startswith("/courses/theory-2/")


def test_an_address_or_another_platforms_sub_signs_nobody_in(campus):
    campus.connect()
    administrator = user_for_email(campus.session, "ada@school.invalid", "Administrator")
    administrator.is_admin = True
    campus.session.commit()
    visitor, ada = campus.visitor(), campus.course.add("Ada")
    visitor.launch(campus.course, ada, campus.lms.link(campus.course))
    assert campus.enrolment_of(ada).user_id != administrator.id
    assert visitor.client.get("/admin/lms/").status_code == 403

    other = campus.start_lms("brightspace")
    register(campus.session, campus.settings, other)
    course, namesake = other.course(), campus.visitor(other)
    namesake.send(
        namesake.launch(course, course.add("Teacher", INSTRUCTOR), other.link(course)),
        title="B",
        time_zone="UTC",
    )
    assert namesake.client.get("/courses/b/work/").status_code == 200
    assert namesake.client.get("/courses/theory/work/").status_code == 404


def test_someone_who_is_made_an_administrator_cannot_be_launched_as_one(campus):
    teacher = campus.connect()
    promoted = campus.enrolment_of(campus.teacher).user
    promoted.is_admin = True
    campus.session.commit()
    assert teacher.client.get("/admin/lms/").location.startswith("/sign-in")
    assert teacher.launch(campus.course, campus.teacher, campus.lms.link(campus.course)).status_code == 200
    assert teacher.client.get("/admin/lms/").status_code == 403
    assert campus.enrolment_of(campus.teacher).user_id != promoted.id


@on_both_databases
def test_a_linked_account_is_reached_only_in_connected_courses(campus):
    owner = campus.classroom.person("instructor")
    private = Classroom(campus.session, "private")
    enrol(campus.session, private.course, owner.user, "instructor")
    teacher = campus.connect(owner=owner, own=True)
    assert campus.enrolment_of(campus.teacher).id == owner.id
    assert teacher.client.get("/courses/theory/integrations/lms").status_code == 200
    assert teacher.client.get("/courses/private/work/").status_code == 403
    assert teacher.client.post("/account", data={"name": "Changed"}).status_code == 403
    assert ".any." in teacher.client.post("/courses/theory/integrations/lms/code", data={"own": "on"}).text

    second = campus.lms.course()
    asked = teacher.launch(second, campus.teacher, campus.lms.link(second))
    assert teacher.send(asked, course="private").status_code == 400
    campus.teacher.roles = [LEARNER]
    teacher.launch(campus.course, campus.teacher, campus.lms.link(campus.course))
    assert (campus.enrolment_of(campus.teacher).role, owner.user.name) == ("instructor", owner.user.name)


def test_an_lms_account_that_is_given_an_address_gains_no_course_by_it(campus):
    campus.connect()
    visitor, ada = campus.visitor(), campus.course.add("Ada")
    visitor.launch(campus.course, ada, campus.course.links[0])
    campus.enrolment_of(ada).user.email = "someone.else@school.invalid"
    campus.classroom = other = Classroom(campus.session, "other")
    enrol(campus.session, other.course, user_for_email(campus.session, "someone.else@school.invalid", "Else"))
    campus.connect(campus.lms.course())
    assert visitor.client.get("/courses/other/work/").status_code == 403
    assert visitor.client.get("/courses/theory/work/").status_code == 200


def test_an_administrators_code_connects_the_course_but_never_the_account(campus):
    owner = campus.classroom.person("instructor", admin=True)
    teacher = campus.connect(owner=owner, own=True)
    assert campus.enrolment_of(campus.teacher).user_id != owner.user_id
    assert teacher.client.get("/admin/lms/").status_code == 403


def test_a_code_works_once_for_its_own_course_while_its_maker_runs_it(campus):
    owner, other = campus.classroom.person("instructor"), Classroom(campus.session, "other")
    code, lapsed = (issue_code(campus.session, campus.classroom.course, owner.user, own=False) for _ in "ab")
    campus.session.commit()
    teacher, lms = campus.visitor(), campus.lms
    asked = teacher.launch(campus.course, campus.teacher, lms.link(campus.course))
    for wrong in ("junk", f"{other.course.id}.{code.partition('.')[2]}", code.replace(".any.", ".own.")):
        assert "That code is wrong" in text_of(teacher.send(asked, code=wrong))
    assert teacher.send(asked, code=f" {code}\n").status_code == 200
    second = lms.course()
    asked = teacher.launch(second, campus.teacher, lms.link(second))
    assert "That code is wrong" in text_of(teacher.send(asked, code=code))
    owner.role = "student"
    campus.session.commit()
    assert "no longer runs the course" in text_of(teacher.send(asked, code=lapsed))


def test_edited_parameters_reach_no_other_course_and_move_no_column(campus):
    hard = campus.classroom.assignment("hard")
    campus.classroom.assignment("easy")
    campus.classroom.assignment("draft", publish=False)
    Classroom(campus.session, "other").assignment("secret")
    campus.connect()
    course, visitor = campus.course, campus.visitor()
    ada, plain, graded = (
        course.add("Ada"),
        campus.lms.link(course),
        campus.lms.link(course, "hard", maximum=5),
    )
    for slug in ("secret", "../../other/work/secret", "draft", {"a": 1}):
        edited = {CLAIM + "custom": {"assignment": slug, "course": "other"}}
        edited[CLAIM + "target_link_uri"] = "http://localhost/courses/other/work/secret"
        page = visitor.launch(course, ada, plain, edited)
        assert page.request.path == "/courses/theory/work/"
        assert ("not open yet" if slug == "draft" else "leads to no assignment") in text_of(page)
    assert visitor.client.get("/courses/other/work/secret").status_code == 404

    visitor.launch(course, ada, graded)
    page = visitor.launch(course, ada, graded, {CLAIM + "custom": {"assignment": "easy"}})
    assert page.request.path == "/courses/theory/work/hard"
    assert campus.session.scalars(select(LtiColumn.assignment_id)).all() == [hard.id]
    assert "Only an instructor" in text_of(visitor.launch(course, ada, None))
    assert len(campus.session.scalars(select(Course)).all()) == 2


def test_people_without_a_name_work_and_those_without_an_id_only_read(campus):
    campus.classroom.assignment()
    campus.connect()
    link = campus.lms.link(campus.course, "cnf")
    campus.lms.sends_names = False
    assert campus.student("Ada", link)[1].user.name.startswith("Anonymous ")
    for person in (None, campus.course.add("Parent", MENTOR)):
        visitor = campus.visitor()
        page = visitor.launch(campus.course, person, link)
        assert "To CNF" in text_of(page)
        assert "you cannot submit" in text_of(page)
        assert visitor.client.get("/").location.startswith("/sign-in")


def test_someone_who_was_removed_here_stays_out(campus):
    campus.connect()
    link = campus.lms.link(campus.course)
    ada, enrolment = campus.student("Ada", link)
    enrolment.active = False
    campus.session.commit()
    assert "You have been removed" in text_of(campus.visitor().launch(campus.course, ada, link))
