"""Students of a course who may be one person. Only staff can tell, so these are suggestions."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.people.listing import ListedEnrolment, list_enrolments
from grader.courses.people.searching import squashed
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember
from grader.store.tables.merges import OtherId
from grader.store.tables.people import Course

# A name or an id that many share, such as a placeholder, says nothing.
_MOST_ALIKE = 4


class Duplicate(NamedTuple):
    first: ListedEnrolment
    second: ListedEnrolment
    reason: str


def likely_duplicates(session: Session, course: Course) -> list[Duplicate]:
    """Pairs with an address or id in common, then pairs with one name who came in different ways."""
    students = [one for one in list_enrolments(session, course) if one.active and one.role == "student"]
    further = _further_ids(session, course)
    by_id, by_name = defaultdict(list), defaultdict(list)
    for one in students:
        for known in sorted(
            {known.lower() for known in (one.email, one.external_id, *further[one.id]) if known}
        ):
            by_id[known].append(one)
        by_name[tuple(sorted(map(squashed, one.name.split())))].append(one)
    found: dict[tuple[int, int], Duplicate] = {}
    for known, alike in by_id.items():
        for first, second in _pairs(alike):
            found.setdefault((first.id, second.id), Duplicate(first, second, f"Both have {known}"))
    for alike in by_name.values():
        for first, second in _pairs(alike):
            if not _are_told_apart(first, second):
                found.setdefault((first.id, second.id), Duplicate(first, second, "Only the name matches"))
    return list(found.values())


def _pairs(alike: list[ListedEnrolment]) -> list[tuple[ListedEnrolment, ListedEnrolment]]:
    return list(combinations(alike, 2)) if len(alike) <= _MOST_ALIKE else []


def _are_told_apart(first: ListedEnrolment, second: ListedEnrolment) -> bool:
    """Whether two namesakes each have a student number, or came in the same way."""
    numbers = [one.external_id for one in (first, second) if one.external_id and "@" not in one.external_id]
    ways = {(one.self_joined, one.comes_from_lms, one.email is None) for one in (first, second)}
    return len(numbers) == 2 or len(ways) == 1


def _further_ids(session: Session, course: Course) -> dict[int, list[str | None]]:
    """By enrolment id: the addresses and ids that an LMS gave, or that a merge kept."""
    from_lms = select(LtiMember.enrolment_id, LtiIdentity.email, LtiIdentity.student_id).join(LtiIdentity)
    found: dict[int, list[str | None]] = defaultdict(list)
    for enrolment_id, *ids in (
        *session.execute(
            from_lms.join(LtiContext, LtiMember.context_id == LtiContext.id).filter_by(course_id=course.id)
        ),
        *session.execute(select(OtherId.enrolment_id, OtherId.value).filter_by(course_id=course.id)),
    ):
        found[enrolment_id] += ids
    return found
