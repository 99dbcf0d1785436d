"""Deep Linking: answering the LMS with the homeworks and assignments that an instructor picked."""

from collections.abc import Collection, Sequence
from secrets import token_hex

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import add_from_library
from grader.courses.coursework.authoring.ready_homework import add_ready_homeworks, ready_homeworks
from grader.courses.coursework.homework import homeworks_of
from grader.courses.errors import RefusalError
from grader.courses.grades.terms import homework_terms, terms_of
from grader.lms.lti import keys
from grader.lms.lti.addresses import ToolAddresses
from grader.lms.lti.columns import new_line_item
from grader.lms.lti.messages import DeepLinking
from grader.lms.lti.targets import Target, key_of, parameters_for
from grader.lms.lti.vocabulary import CLAIM, DEEP_LINKING_CLAIM, VERSION
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.base import Json
from grader.store.tables.lti import LtiContext
from grader.store.tables.people import User

READY_PREFIX = "ready:"  # names a homework of the library, which the course does not have yet


def picked_targets(
    session: Session, context: LtiContext, ticked: Collection[str], instructor: User, *, several: bool
) -> list[Target]:
    """What the ticked keys name. Any picked from the library is added to the course and published."""
    if len(ticked) > 1 and not several:
        raise RefusalError("The LMS takes only one assignment here.")
    course = context.course
    ready = [one for one in ready_homeworks().values() if READY_PREFIX + one.slug in ticked]
    added = add_ready_homeworks(session, course, ready, instructor, publish=True)
    add_from_library(session, course, ticked, instructor, publish=True)
    offered: list[Target] = [*homeworks_of(session, course), *assignments_of(session, course)]
    picked = [target for target in offered if key_of(target) in ticked or target in added]
    if not picked:
        raise RefusalError("Choose an assignment.")
    for part in picked:
        if isinstance(part, CourseAssignment) and part.homework and part.homework in picked:
            raise RefusalError(
                f"“{part.title}” is part of “{part.homework.title}”, and would count twice. Choose one."
            )
    return picked


def response_token(
    session: Session,
    context: LtiContext,
    request: DeepLinking,
    targets: Sequence[Target],
    tool: ToolAddresses,
) -> str:
    """The signed reply that gives the LMS a link to each target. An empty list cancels."""
    claims = {
        "iss": context.platform.client_id,
        "sub": context.platform.client_id,  # Blackboard requires it
        "aud": context.platform.issuer,
        "nonce": token_hex(16),
        CLAIM + "message_type": "LtiDeepLinkingResponse",
        CLAIM + "version": VERSION,
        CLAIM + "deployment_id": context.deployment_id,
        DEEP_LINKING_CLAIM + "content_items": [
            _item(session, context, one, request, tool) for one in targets
        ],
    }
    if request.data is not None:
        claims[DEEP_LINKING_CLAIM + "data"] = request.data
    context.synced_at = None  # so that the next launch looks for the new columns
    return keys.sign(session, claims)


def _item(
    session: Session, context: LtiContext, target: Target, request: DeepLinking, tool: ToolAddresses
) -> Json:
    item: Json = {
        "type": "ltiResourceLink",
        "title": target.title,
        "url": tool.launch,
        "custom": parameters_for(target),
    }
    if request.accept_lineitem:
        item["lineItem"] = new_line_item(session, context, target)
    if due := (homework_terms(target) if isinstance(target, Homework) else terms_of(target)).due:
        item["submission"] = {"endDateTime": due.isoformat()}
    return item
