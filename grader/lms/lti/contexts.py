"""Connecting an LMS course to one of ours."""

from datetime import timedelta

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.passback_cells import withdraw_all
from grader.courses.lifecycle.course_settings import create_course
from grader.courses.people.places import opened_by
from grader.lms.lti.members import is_local
from grader.lms.lti.messages import Launch
from grader.lms.lti.vocabulary import COLUMNS_SCOPE, READ_COLUMNS_SCOPE
from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext, LtiIdentity, LtiMember, LtiPlatform
from grader.store.tables.people import Course, Enrolment, User

SYNC_GAP = timedelta(hours=1)


def _key(platform: LtiPlatform, launch: Launch) -> dict[str, object]:
    # A context's id is unique only within its deployment.
    return {"platform_id": platform.id, "deployment_id": launch.deployment_id, "lms_id": launch.context.id}


def find_context(session: Session, platform: LtiPlatform, launch: Launch) -> LtiContext | None:
    return session.scalar(select(LtiContext).filter_by(**_key(platform, launch)))


def contexts_of(session: Session, course: Course) -> list[LtiContext]:
    return list(session.scalars(select(LtiContext).filter_by(course_id=course.id).order_by(LtiContext.id)))


def course_ids_vouched_for(identity: LtiIdentity) -> Select[int]:
    """A query for the courses that the LMS says this person is in."""
    members = select(LtiContext.course_id).join(LtiMember)
    return members.where(LtiMember.identity_id == identity.id, LtiMember.role.is_not(None))


def connectable_courses(session: Session, identity: LtiIdentity) -> list[Course]:
    """The courses that this instructor can connect without a code.

    For a local account, only those that they have entered from this LMS. Its other courses need a code.
    """
    query = select(Course).join(Enrolment).filter_by(role="instructor", active=True)
    query = query.where(opened_by(identity.user_id))
    if is_local(identity.user):
        query = query.where(Course.id.in_(course_ids_vouched_for(identity)))
    return list(session.scalars(query.order_by(Course.created_at.desc())))


def new_course(session: Session, instructor: User, title: str, time_zone: str) -> Course:
    """Create a course with no join code. Any instructor in a registered LMS may do so."""
    instructor.may_create_courses = True
    course = create_course(session, instructor, title, time_zone)
    course.join_code = None
    return course


def connect(
    session: Session, platform: LtiPlatform, launch: Launch, course: Course, actor: User
) -> LtiContext:
    values = {"course_id": course.id, "title": launch.context.name}
    context = get_or_create(session, LtiContext, values, **_key(platform, launch))
    if context.course_id != course.id:
        raise RefusalError("Someone else has just connected this LMS course. Open the link again.")
    detail = f"Connected “{context.title}” in {platform.name}."
    audit.record_on(session, actor, course, "lms.connected", detail)
    return context


def disconnect(session: Session, context: LtiContext, actor: User) -> None:
    """Disconnect the LMS course. People and their work stay in ours."""
    withdraw_all(session, LtiColumn.context_id == context.id)
    detail = f"Disconnected “{context.title}” in {context.platform.name}."
    audit.record(session, actor, "lms.disconnected", detail, course_id=context.course_id)
    session.execute(delete(LtiContext).filter_by(id=context.id))


def note_launch(context: LtiContext, launch: Launch) -> None:
    """Store the launch's title and service URLs, and schedule a sync if the last one is old."""
    if launch.context.title:
        context.title = launch.context.name
    context.roster_url = launch.roster.context_memberships_url or context.roster_url
    scopes = [scope for scope in (READ_COLUMNS_SCOPE, COLUMNS_SCOPE) if scope in launch.grades.scope]
    if launch.grades.lineitems and scopes:
        context.columns_url, context.columns_scope = launch.grades.lineitems, scopes[0]
    is_stale = context.synced_at is None or now() - context.synced_at > SYNC_GAP
    if is_stale and context.sync_due_at is None and (context.roster_url or context.columns_url):
        context.sync_due_at = now()
