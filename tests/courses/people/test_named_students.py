"""When a placeholder's work passes to the account with its address."""

import pytest
from sqlalchemy import select

from grader.courses.lifecycle.personal_data import erase_person
from grader.courses.people.enrolment_changes import add_enrolment
from grader.courses.people.enrolments import enrol
from grader.courses.people.named_students import enrol_named
from grader.courses.people.roster.applying import apply_roster
from grader.courses.people.roster.reading import read_roster
from grader.store.tables.lti import LtiMember
from grader.store.tables.people import Enrolment, User
from tests.support.classroom import Classroom
from tests.support.lms_rows import add_lms_identity


def by_hand(session, course, user, teacher):
    add_enrolment(session, course, teacher, user.email, "", "student", vouched=True)


def by_roster(session, course, user, teacher):
    apply_roster(session, course, read_roster(f"Email\n{user.email}".encode()), teacher, doubts="accept")


@pytest.fixture
def outsider(session):
    return Classroom(session, "other").person(password=True).user


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor", admin=True).user


@pytest.mark.parametrize("add", [by_hand, by_roster])
def test_an_instructors_word_does_for_an_unproven_address(classroom, session, outsider, teacher, add):
    placeholder = enrol_named(session, classroom.course, outsider.email)
    placeholder.active = False
    add(session, classroom.course, outsider, teacher)
    assert placeholder.active
    students = select(Enrolment.id, Enrolment.user_id).filter_by(course=classroom.course, role="student")
    assert session.execute(students).all() == [(placeholder.id, outsider.id)]


@pytest.mark.parametrize("then", [by_hand, by_roster, lambda session, _, *who: erase_person(session, *who)])
def test_an_lms_student_whose_id_is_an_address_is_no_placeholder(classroom, session, outsider, teacher, then):
    session.add(launched := User(name="From the LMS"))
    place = enrol(session, classroom.course, launched)
    place.external_id, outsider.email_confirmed = outsider.email, True
    add_lms_identity(session, place, "subject")
    then(session, classroom.course, outsider, teacher)
    session.commit()
    assert session.scalars(select(Enrolment.user_id).join(LtiMember)).all() == [launched.id]
