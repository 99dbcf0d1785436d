from datetime import timedelta

import pytest
from sqlalchemy import update

from grader.courses.errors import RefusalError
from grader.courses.people.enrolment_changes import add_enrolment, correct_enrolment
from grader.courses.people.enrolments import enrol
from grader.courses.people.recovery import (
    accounts_managed_by,
    choose_password,
    link_for_anyone,
    link_for_enrolment,
)
from grader.store.tables.base import now
from grader.store.tables.people import OneTimeLink
from tests.support.classroom import PASSWORD, Classroom
from tests.support.databases import on_both_databases

ROLES = ["student", "assistant", "instructor"]


@on_both_databases
def test_staff_hold_links_only_for_those_below_them(classroom, session):
    people = {role: classroom.person(role, password=True).user for role in ROLES}
    for role, below in zip(ROLES, [[], ROLES[:1], ROLES[:2]], strict=True):
        actor = classroom.person(role).user
        assert accounts_managed_by(session, actor, [actor, *people.values()]) == {
            people[name] for name in below
        }


@pytest.mark.parametrize("standing", ["student", "instructor", "removed", "is_admin", "may_create_courses"])
def test_adding_someone_to_ones_course_gives_no_hold_on_their_account(classroom, session, standing):
    attacker = classroom.person("instructor").user
    place = Classroom(session, "other").person("instructor" if standing == "instructor" else "student")
    victim, place.active = place.user, standing != "removed"
    if hasattr(victim, standing):
        setattr(victim, standing, True)
        session.delete(place)
    added = add_enrolment(session, classroom.course, attacker, victim.email, "", "student")
    with pytest.raises(RefusalError, match="only an administrator"):
        link_for_enrolment(session, added, attacker)
    with pytest.raises(RefusalError, match="Only an administrator"):
        correct_enrolment(session, added, {"email": "mine@school.invalid"}, attacker)


def test_a_link_dies_when_its_owner_gains_standing_or_its_issuer_loses_it(classroom, session):
    issuer, promoted, other = classroom.person("assistant"), classroom.person(), classroom.person()
    tokens = [link_for_enrolment(session, student, issuer.user) for student in (promoted, other)]
    enrol(session, Classroom(session, "other").course, promoted.user, "instructor")
    with pytest.raises(RefusalError, match="no longer works"):
        choose_password(session, tokens[0], PASSWORD)
    issuer.active = False
    with pytest.raises(RefusalError, match="no longer works"):
        choose_password(session, tokens[1], PASSWORD)


def test_a_colleague_is_let_in_once_and_never_again(classroom, session):
    actor, colleague = classroom.person("instructor").user, classroom.person("instructor")
    choose_password(session, link_for_enrolment(session, colleague, actor), PASSWORD)
    assert not colleague.user.email_confirmed
    with pytest.raises(RefusalError):
        link_for_enrolment(session, colleague, actor)


def test_a_link_expires(classroom, session):
    token = link_for_anyone(session, classroom.person().user, None)
    session.execute(update(OneTimeLink).values(expires_at=now() - timedelta(seconds=1)))
    with pytest.raises(RefusalError, match="expired"):
        choose_password(session, token, PASSWORD)
