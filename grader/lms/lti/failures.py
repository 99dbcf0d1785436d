"""The recent refused launches and registrations, for the administrator."""

import logging

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.store.tables.lti import LtiFailure, LtiPlatform

MOST_KEPT = 200

log = logging.getLogger(__name__)


def record_failure(session: Session, cause: str, platform: LtiPlatform | None) -> LtiFailure:
    failure = LtiFailure(platform_id=platform and platform.id, cause=cause[:600])
    session.add(failure)
    session.flush()
    session.execute(delete(LtiFailure).where(LtiFailure.id <= failure.id - MOST_KEPT))
    log.warning("an LMS request was refused", extra={"failure": failure.id, "cause": failure.cause})
    return failure


def recent_failures(session: Session) -> list[LtiFailure]:
    return list(session.scalars(select(LtiFailure).order_by(LtiFailure.id.desc())))
