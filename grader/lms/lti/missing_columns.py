"""Creating a column for a link that came without one. It is done once, so a deleted one stays gone."""

import json

from sqlalchemy.orm import Session

from grader.lms.lti.columns import LineItem, bind_column, new_line_item
from grader.lms.lti.messages import Launch
from grader.lms.lti.progress import graded_targets
from grader.lms.lti.services import Services, read_reply
from grader.lms.lti.targets import Target, assignments_in, find_target, key_of
from grader.lms.lti.vendors import VENDORS
from grader.lms.lti.vocabulary import COLUMN_TYPE, COLUMNS_SCOPE
from grader.store.database import lock
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext


def note_link(session: Session, context: LtiContext, launch: Launch, target: Target) -> None:
    """Have the next sync create a column for the launch's link, if this LMS leaves that to us."""
    link, may_create = launch.resource_link, COLUMNS_SCOPE in launch.grades.scope and launch.grades.lineitems
    is_ours = VENDORS[context.platform.vendor].leaves_columns_to_us
    if link and may_create and is_ours and link.id not in (context.bare_links or {}):
        _record(session, context, link.id, key_of(target))
        context.sync_due_at = now()


def create_columns(session: Session, context: LtiContext, services: Services) -> int:
    """Create the columns that links wait for, once the existing ones are bound. Returns how many. Commits."""
    created = 0
    for link_id, key in (context.bare_links or {}).items():
        if key is None or context.columns_url is None:
            continue
        target = find_target(session, context.course, key)
        if target and not _is_graded(session, context, target):
            body = json.dumps(new_line_item(session, context, target) | {"resourceLinkId": link_id}).encode()
            headers = {"Content-Type": COLUMN_TYPE, "Accept": COLUMN_TYPE}
            reply = services.call("POST", context.columns_url, COLUMNS_SCOPE, headers, body)
            item = read_reply(reply, LineItem, "a new grade column")
            bind_column(session, context, item.id, target).maximum = item.maximum
            created += 1
        _record(session, context, link_id, None)
        session.commit()
    return created


def _is_graded(session: Session, context: LtiContext, target: Target) -> bool:
    """Whether any of it has a column already, so that another would count it twice."""
    graded = graded_targets(session, context)
    return target in graded or any({part, part.homework} & graded for part in assignments_in(session, target))


def _record(session: Session, context: LtiContext, link_id: str, opens: str | None) -> None:
    lock(session, context)
    context.bare_links = (context.bare_links or {}) | {link_id: opens}
