"""Making one student of two enrolments in a course.

No account is changed: both then open the enrolment that is kept. So a merge reaches no other course.
"""

from collections.abc import Iterable

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.lifecycle.merging_work import merge_work, refresh_student
from grader.courses.people.accounts import is_address_in_doubt, is_email
from grader.courses.people.enrolments import enrolments_of
from grader.courses.people.named_students import IS_UNCLAIMED, discard_if_unused, find_placeholder
from grader.store.database import create_unless_present, lock
from grader.store.tables.lti import LtiMember
from grader.store.tables.merges import OtherAccount, OtherId
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.service import AuditEntry

MOST_AT_ONCE = 25  # keeps one request short; the rest stay on the list of likely duplicates


def kept_first(one: Enrolment, other: Enrolment) -> list[Enrolment]:
    """The two, starting with the better one to keep: the one whose address a roster would list."""
    return sorted(
        (one, other),
        key=lambda place: (place.user.email is None, place.self_joined, not place.external_id, place.id),
    )


def merge_students(session: Session, kept: Enrolment, merged: Enrolment, actor: User | None) -> list[str]:
    """Move all that `merged` has to `kept`, and delete it. Returns sentences on whatever had to be chosen."""
    lock(session, kept.course)
    pair = select(Enrolment).filter_by(course_id=kept.course_id, role="student")
    pair = pair.where(Enrolment.id.in_((kept.id, merged.id))).execution_options(populate_existing=True)
    if len(session.scalars(pair).all()) != 2:
        raise RefusalError("Only two different students of one course can be merged.")
    moved, choices = merge_work(session, kept, merged)
    for table in (AuditEntry, LtiMember, OtherAccount, OtherId):
        session.execute(update(table).filter_by(enrolment_id=merged.id).values(enrolment_id=kept.id))
    _merge_identities(session, kept, merged)
    refresh_student(session, kept)
    detail = " ".join([f"Merged enrolment {merged.id} into this one. Submissions moved: {moved}.", *choices])
    audit.record_on(session, actor, kept, "person.merged", detail)
    return choices


def _merge_identities(session: Session, kept: Enrolment, merged: Enrolment) -> None:
    """Delete `merged`, and let every account and id that led to it lead to `kept`."""
    both = Enrolment.id.in_((kept.id, merged.id))
    unclaimed = set(session.scalars(select(Enrolment.id).where(both, IS_UNCLAIMED)))
    ids = [known for place in (kept, merged) for known in (place.external_id, place.user.email) if known]
    spare = merged.user
    session.execute(delete(Enrolment).filter_by(id=merged.id))
    if merged.id not in unclaimed:
        if kept.id in unclaimed:
            kept.user, spare = spare, kept.user
        else:
            opening = {"course_id": kept.course_id, "user_id": spare.id, "enrolment_id": kept.id}
            create_unless_present(session, OtherAccount, opening)
    for key in ("lms_id", "login", "section"):
        setattr(kept, key, getattr(kept, key) or getattr(merged, key))
    if kept.external_id is None or (kept.id in unclaimed and is_email(kept.external_id)):
        kept.external_id = None if is_email(merged.external_id or "") else merged.external_id
    kept.active, kept.self_joined = kept.active or merged.active, kept.self_joined and merged.self_joined
    kept.address_source = "staff"
    _keep_ids(session, kept, ids)
    session.execute(delete(OtherAccount).filter_by(enrolment_id=kept.id, user_id=kept.user.id))
    discard_if_unused(session, spare)


def _keep_ids(session: Session, kept: Enrolment, ids: Iterable[str]) -> None:
    for known in sorted(set(ids) - {kept.external_id, kept.user.email}):
        naming = {"course_id": kept.course_id, "value": known, "enrolment_id": kept.id}
        create_unless_present(session, OtherId, naming)


def merge_placeholder(session: Session, student: Enrolment, actor: User | None) -> bool:
    """Give the student any work that waited under their address, unless that is in doubt. True if any did."""
    if not _may_get_waiting_work(student):
        return False
    placeholder = find_placeholder(session, student.course, student.user.email)
    if placeholder:
        merge_students(session, student, placeholder, actor)
    return placeholder is not None


def _may_get_waiting_work(student: Enrolment) -> bool:
    return student.role == "student" and student.active and not is_address_in_doubt(student)


def merge_own_placeholders(session: Session, user: User) -> None:
    """Do so in each of the person's courses, after they have proved their address."""
    for enrolment in enrolments_of(session, user):
        merge_placeholder(session, enrolment, None)


def merge_placeholders(session: Session, course: Course, actor: User) -> int:
    """Do so for the course's students, after a roster. Returns how many are left for the next time."""
    placeholders = select(Enrolment.external_id).filter_by(course=course, role="student").where(IS_UNCLAIMED)
    waiting = set(session.scalars(placeholders))
    students = select(Enrolment).filter_by(course=course).join(User).where(User.email.in_(waiting))
    due = list(filter(_may_get_waiting_work, session.scalars(students.order_by(Enrolment.id))))
    for student in due[:MOST_AT_ONCE]:
        merge_placeholder(session, student, actor)
    return len(due[MOST_AT_ONCE:])
