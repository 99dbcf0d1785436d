"""However a student arrives, they end as one student, and nobody gets their work by naming their address."""

import csv
import io
import re
from itertools import permutations

import pytest
from sqlalchemy import select

from grader.courses.lifecycle.merging import (
    kept_first,
    merge_own_placeholders,
    merge_placeholders,
    merge_students,
)
from grader.courses.people.accounts import authenticate, find_user
from grader.courses.people.duplicates import likely_duplicates
from grader.courses.people.enrolments import find_enrolment
from grader.courses.people.joining import SIGN_UP, sign_up, sign_up_by_mail
from grader.courses.people.links import issue_link
from grader.courses.people.named_students import enrol_named
from grader.courses.people.place_requests import REQUEST_LIFETIME, confirm_request
from grader.courses.people.roster.applying import apply_roster
from grader.courses.people.roster.reading import read_roster
from grader.lms.lti.members import admit_launched, identity_for
from grader.lms.lti.messages import Person
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Submission
from tests.support.api import Caller
from tests.support.classroom import PASSWORD, RIGHT, WRONG, Classroom
from tests.support.forms import error_at, words_of
from tests.support.lms_rows import add_lms_context
from tests.support.passwords import cheap_hashes  # noqa: F401

PEOPLE, JOIN = "/courses/theory/people", "/join/ABCDE-23456"
ANN = {"name": "Ann Lee", "email": "ann@school.invalid", "password": PASSWORD}


@pytest.fixture
def caller(app, classroom):
    classroom.course.join_code = "ABCDE-23456"
    classroom.assignment()
    return Caller(app, classroom)


def students(classroom):
    query = select(Enrolment).filter_by(course=classroom.course, role="student", active=True)
    return classroom.session.scalars(query.execution_options(populate_existing=True)).all()


def code_in(page):
    return re.search(r'id="request-code" value="(.*?)"', page.text)[1]


def answer_page(receipt):
    return f"/courses/theory/work/cnf/submissions/{receipt.json['id']}"


def signs_in(client, **changes):
    return client.post("/sign-in", data=ANN | changes).status_code == 302


class Arrivals:
    """Ann's ways into a course. Each returns the enrolment that it leads to, if it leads to one."""

    def __init__(self, session, teacher, slug):
        self.session, self.teacher, self.course = session, teacher, Classroom(session, slug).course
        self.email, self.context = f"ann@{slug}.invalid", add_lms_context(session, self.course)

    def roster(self):
        rows = read_roster(f"Name,Email,Student number\nAnn Lee,{self.email},7".encode())
        apply_roster(self.session, self.course, rows, self.teacher, doubts="accept")
        merge_placeholders(self.session, self.course, self.teacher)
        return enrol_named(self.session, self.course, "7")

    def api(self):
        return enrol_named(self.session, self.course, self.email)

    def lms(self):
        person = Person(user_id="ann", name="Ann Lee", email=self.email, roles=[])
        admit_launched(self.session, self.context, person, "student")
        identity = identity_for(self.session, self.context.platform, person)
        return find_enrolment(self.session, self.course, identity.user)

    def link_with_mail(self):
        if not authenticate(self.session, self.email, PASSWORD):
            token = issue_link(self.session, SIGN_UP, REQUEST_LIFETIME, mailed_to=self.email)
            user = sign_up_by_mail(self.session, self.course, token, "Ann Lee", PASSWORD)
            merge_own_placeholders(self.session, user)
        return find_enrolment(self.session, self.course, find_user(self.session, self.email))

    def link_without_mail(self):
        if not authenticate(self.session, self.email, PASSWORD):
            code = sign_up(self.session, self.course, "Ann Lee", self.email, PASSWORD).request_code
            if code:
                confirm_request(self.session, self.api(), code, self.teacher)
        return find_enrolment(self.session, self.course, find_user(self.session, self.email))

    def merge_suggested_pairs(self):
        while pairs := likely_duplicates(self.session, self.course):
            pair = (self.session.get(Enrolment, one.id) for one in pairs[0][:2])
            merge_students(self.session, *kept_first(*pair), self.teacher)


@pytest.mark.parametrize("link", ["link_with_mail", "link_without_mail"])
def test_every_order_of_arrival_ends_in_one_student_whom_every_way_finds(classroom, session, link):
    teacher = classroom.person("instructor", admin=True).user
    for number, order in enumerate(permutations(["roster", "api", "lms", link])):
        ann = Arrivals(session, teacher, f"course{number}")
        for step, way in enumerate(order, 1):
            getattr(ann, way)()
            if "roster" in order[:step] and "lms" not in order[:step]:
                assert len(students(ann)) == 1, order  # with no merge by hand
        ann.merge_suggested_pairs()
        assert [*{getattr(ann, way)() for way in order}] == students(ann), order


def test_without_mail_a_rostered_place_goes_to_whoever_shows_staff_their_code(
    client, client_for, classroom, caller
):
    client.post(f"{PEOPLE}/add", data=ANN | {"role": "student"})
    [place], work = students(classroom), caller.submit(ANN["email"], RIGHT)
    sam, ann, sams = client_for(None), client_for(None), "the classmate's password"
    codes = [code_in(sam.post(JOIN, data=ANN | {"password": sams})), code_in(ann.post(JOIN, data=ANN))]
    assert not signs_in(ann)
    assert "1 place has been asked for" in words_of(client.get(f"{PEOPLE}/"))
    other, assistant = classroom.person(), client_for(classroom.person("assistant"))
    assert error_at(assistant.post(f"{PEOPLE}/{other.id}/confirm", data={"code": codes[0]}), "code")

    assistant.post(f"{PEOPLE}/{place.id}/confirm", data={"code": codes[1].lower().replace("-", " ")})
    assert error_at(assistant.post(f"{PEOPLE}/{place.id}/confirm", data={"code": codes[0]}), "code")
    assert (signs_in(sam, password=sams), signs_in(ann)) == (False, True)
    assert ann.get(answer_page(work)).status_code == 200


def test_a_student_who_joined_with_a_private_address_is_merged_with_their_place(
    client, client_for, classroom, caller
):
    client.post(f"{PEOPLE}/add", data=ANN | {"role": "student"})
    ann, work = client_for(None), caller.submit(ANN["email"], WRONG)
    ann.post(JOIN, data=ANN | {"name": "LEE, Ann", "email": "ann@home.invalid"})
    ann.post("/courses/theory/work/cnf", data={"answer": RIGHT})
    classroom.work_off_queue()
    assert "1 student may be here twice" in words_of(client.get(f"{PEOPLE}/"))
    compare = re.search(r'href="(\S+/merge/\d+)"', client.get(f"{PEOPLE}/duplicates").text)[1]
    preview = client.get(compare)
    assert "2 sent" in words_of(preview)
    assert (len(students(classroom)), ann.get(answer_page(work)).status_code) == (2, 404)

    client.post(re.search(r'action="(\S+/merge/\d+)"', preview.text)[1])
    [place] = students(classroom)
    assert (place.user.email, ann.get(answer_page(work)).status_code) == (ANN["email"], 200)
    assert "Ann Lee" not in words_of(client.get(f"{PEOPLE}/?show=waiting"))
    client.post(f"{PEOPLE}/{place.id}", data={"step": "part"})
    assert ann.get(answer_page(work)).status_code == 404


@pytest.mark.parametrize("by_hand", [False, True])
def test_an_unproven_owner_gets_no_second_set_of_attempts(client, client_for, classroom, caller, by_hand):
    elsewhere = Classroom(classroom.session, "other").person(password=True)
    email, owner = elsewhere.user.email, client_for(elsewhere)
    work, asked = caller.submit(email, RIGHT), owner.post(JOIN)
    [place] = students(classroom)
    assert owner.get(answer_page(work)).status_code == 404
    if by_hand:
        client.post(f"{PEOPLE}/add", data={"name": "", "email": email, "role": "student", "vouched": "on"})
    else:
        client.post(f"{PEOPLE}/{place.id}/confirm", data={"code": code_in(asked)})
    assert owner.get(answer_page(work)).status_code == 200
    assert caller.read(caller.submit(email, RIGHT))["enrolment"] == place.id


@pytest.mark.parametrize("way", ["join link", "password link"])
def test_typing_a_classmates_address_first_gives_none_of_their_work(
    client, client_for, classroom, caller, way
):
    sam, path = client_for(None), JOIN
    if way == "password link":
        place = caller.read(caller.submit("s1", WRONG))["enrolment"]
        path = re.search(r"/password/[\w-]+", client.post(f"{PEOPLE}/{place}/link").text)[0]
    sam.post(path, data=ANN | {"name": "Sam"})
    assert sam.get("/courses/theory/work/").status_code == 200
    assert sam.get(answer_page(caller.submit(ANN["email"], RIGHT))).status_code == 404


@pytest.mark.parametrize("by_adding", [False, True])
def test_confirming_an_address_brings_the_work_that_waited(client, client_for, classroom, caller, by_adding):
    ann = client_for(None)
    ann.post(JOIN, data=ANN)
    [place], work = students(classroom), caller.submit(ANN["email"], RIGHT)
    if by_adding:
        client.post(f"{PEOPLE}/add", data=ANN | {"role": "student", "vouched": "on"})
    else:
        client.post(f"{PEOPLE}/{place.id}", data={"step": "confirm-address"})
    caller.submit(ANN["email"], WRONG)
    assert (students(classroom), ann.get(answer_page(work)).status_code) == ([place], 200)
    assert classroom.session.scalars(select(Submission.enrolment_id)).all() == [place.id] * 2


@pytest.mark.parametrize("token_first", [False, True])
def test_another_courses_token_neither_spoils_a_link_nor_loses_its_work_to_it(
    app, client, client_for, classroom, token_first
):
    other = Classroom(classroom.session, "other")
    other.assignment()
    foreign = Caller(app, other)
    if token_first:
        foreign.submit(ANN["email"], RIGHT, name=ANN["name"])
    client.post(f"{PEOPLE}/add", data=ANN | {"role": "student"})
    sheet = csv.DictReader(io.StringIO(client.post(f"{PEOPLE}/links").data.decode("utf-8-sig")))
    [link] = [row["Link"] for row in sheet if row["E-mail"] == ANN["email"]]
    before = foreign.read(foreign.submit(ANN["email"], RIGHT, name=ANN["name"]))

    ann = client_for(None)
    assert link
    assert ann.post(link, data={"password": PASSWORD}).status_code == 303
    assert (ann.get("/courses/theory/work/").status_code, ann.get("/courses/other/work/").status_code) == (
        200,
        404,
    )
    assert foreign.read(foreign.submit(ANN["email"], WRONG))["enrolment"] == before["enrolment"]


def test_adding_another_courses_api_student_does_not_allow_changing_their_address(client, classroom, session):
    enrol_named(session, Classroom(session, "other").course, ANN["email"])
    session.commit()
    client.post(f"{PEOPLE}/add", data=ANN | {"role": "student"})
    changed = {"step": "save", "role": "student", "email": "mine@school.invalid"}
    assert "Only an administrator" in words_of(
        client.post(f"{PEOPLE}/{students(classroom)[0].id}", data=changed)
    )
