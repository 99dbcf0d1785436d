"""Mapping LTI's roles to ours. The role in the course decides, since a professor can be a student in it."""

import re
from collections.abc import Iterable

from grader.store.tables.lti import LtiMember
from grader.store.tables.people import Role

BY_RANK: tuple[Role, ...] = ("instructor", "assistant", "student")

# The short forms, such as "Learner", are deprecated but still sent in rosters.
_COURSE_ROLE = re.compile(r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/])?(\w+(?:#\w+)?)")
_ADMINISTRATORS = {
    f"http://purl.imsglobal.org/vocab/lis/v2/{level}/person#Administrator"
    for level in ("system", "institution")
}
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"


def role_for(lti_roles: Iterable[str]) -> Role | None:
    """Our role for these LTI roles. None for a guest: an observer, a parent, a visitor to a public course."""
    given = set(lti_roles)
    in_course = {found[1] for role in given if (found := _COURSE_ROLE.fullmatch(role))}
    principal = {role.partition("#")[0] for role in in_course}
    # An assistant is sent as an Instructor too, so this comes first.
    if any("TeachingAssistant" in role or role == "Instructor#Grader" for role in in_course):
        return "assistant"
    if principal & {"Instructor", "Administrator", "ContentDeveloper"}:
        return "instructor"
    if "Learner" in principal or not given:
        return "student"
    return "instructor" if given & _ADMINISTRATORS and not in_course else None


def is_test_user(lti_roles: Iterable[str]) -> bool:
    return _TEST_USER in lti_roles


def highest(roles: Iterable[Role | None]) -> Role | None:
    return min(filter(None, roles), key=BY_RANK.index, default=None)


def role_after_roster(member: LtiMember, listed: Role) -> Role:
    """The member's role once the roster lists them so. It never demotes one who launched as staff."""
    if member.launch_role in (None, "student"):
        return listed
    return highest((listed, member.role or "assistant")) or listed


def role_after_blurred_launch(member: LtiMember, launched: Role) -> Role:
    """The member's role after a launch, in an LMS whose launches must be read together with its roster."""
    if launched == "student" and member.role == "instructor" and member.roster_role != "student":
        return "instructor"  # they are looking at the course as a student would
    if launched == "instructor" and member.roster_role == "student" and member.role != "instructor":
        return "assistant"  # they may grade, but not edit the course
    return launched
