"""Deep Linking: answering the LMS with the assignments that an instructor picked."""

from collections.abc import Collection, Sequence
from secrets import token_hex

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import add_from_library
from grader.courses.errors import RefusalError
from grader.courses.grades.terms import terms_of
from grader.lms.lti import keys
from grader.lms.lti.addresses import ToolAddresses
from grader.lms.lti.messages import ASSIGNMENT_PARAMETER, DeepLinking
from grader.lms.lti.vocabulary import CLAIM, DEEP_LINKING_CLAIM, VERSION
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Json
from grader.store.tables.lti import LtiContext
from grader.store.tables.people import User


def picked_assignments(
    session: Session, context: LtiContext, slugs: Collection[str], instructor: User, *, several: bool
) -> list[CourseAssignment]:
    """The assignments with these slugs. Any picked from the library is added to the course and published."""
    if len(slugs) > 1 and not several:
        raise RefusalError("The LMS takes only one assignment here.")
    add_from_library(session, context.course, slugs, instructor, publish=True)
    picked = [
        assignment for assignment in assignments_of(session, context.course) if assignment.slug in slugs
    ]
    if not picked:
        raise RefusalError("Choose an assignment.")
    return picked


def response_token(
    session: Session,
    context: LtiContext,
    request: DeepLinking,
    assignments: Sequence[CourseAssignment],
    tool: ToolAddresses,
) -> str:
    """The signed reply that gives the LMS the assignments. An empty list cancels."""
    claims = {
        "iss": context.platform.client_id,
        "aud": context.platform.issuer,
        "nonce": token_hex(16),
        CLAIM + "message_type": "LtiDeepLinkingResponse",
        CLAIM + "version": VERSION,
        CLAIM + "deployment_id": context.deployment_id,
        DEEP_LINKING_CLAIM + "content_items": [_item(one, request, tool) for one in assignments],
    }
    if request.data is not None:
        claims[DEEP_LINKING_CLAIM + "data"] = request.data
    context.synced_at = None  # so that the next launch looks for the new columns
    return keys.sign(session, claims)


def _item(assignment: CourseAssignment, request: DeepLinking, tool: ToolAddresses) -> Json:
    # A slug, unlike an id, still works after both courses are copied for a new semester.
    item: Json = {
        "type": "ltiResourceLink",
        "title": assignment.title,
        "url": tool.launch,
        "custom": {ASSIGNMENT_PARAMETER: assignment.slug},
    }
    terms = terms_of(assignment)
    if request.accept_lineitem:
        points = terms.points
        item["lineItem"] = {"label": assignment.title, "scoreMaximum": points, "resourceId": assignment.slug}
    if terms.due:
        item["submission"] = {"endDateTime": terms.due.isoformat()}
    return item
