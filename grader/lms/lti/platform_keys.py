"""A platform's public keys: cached, and fetched again when they are old or a token names a new one."""

from datetime import timedelta
from typing import Any

from jwt import PyJWK, PyJWTError
from sqlalchemy.orm import Session

from grader.lms.lti.errors import LaunchError, PlatformError
from grader.lms.lti.messages import Claims
from grader.lms.lti.services import call, read_reply
from grader.lms.lti.vocabulary import ALGORITHM
from grader.lms.outgoing import Outgoing
from grader.store.tables.base import now
from grader.store.tables.lti import LtiPlatform

FRESH_FOR = timedelta(hours=1)
# If the key set cannot be fetched, the cached one is used for this long.
USABLE_FOR = timedelta(days=2)
# Anyone can send a token with a made-up key id, and that must not make us flood the platform.
FETCH_GAP = timedelta(seconds=10)

_TRY_SOON = "Your LMS could not be checked just now. Wait a minute, then open the link again."


class _KeySet(Claims):
    keys: list[dict[str, Any]]


def platform_key(session: Session, platform: LtiPlatform, kid: str | None, outgoing: Outgoing) -> PyJWK:
    may_fetch = platform.keys_tried_at is None or now() - platform.keys_tried_at > FETCH_GAP
    if may_fetch and not _cached(platform, kid, FRESH_FOR):
        try:
            fetch_keys(session, platform, outgoing)
        except PlatformError as error:
            if not _cached(platform, kid, USABLE_FOR):
                raise LaunchError(f"Its key set could not be fetched. {error}", _TRY_SOON) from None
    if key := _cached(platform, kid, USABLE_FOR):
        return key
    raise LaunchError(
        f"The id token's key “{kid}” is not in the key set from {platform.keys_url}.", _TRY_SOON
    )


def fetch_keys(session: Session, platform: LtiPlatform, outgoing: Outgoing) -> None:
    """Fetch and cache the platform's key set. Commits before and after the call."""
    session.commit()
    try:
        reply = call(outgoing, "GET", platform.keys_url, {"Accept": "application/json"})
        platform.cached_keys = read_reply(reply, _KeySet, "its keys").keys
        platform.keys_fetched_at = now()
    finally:
        # Noted only now, so that launches which arrive meanwhile fetch too, rather than fail.
        platform.keys_tried_at = now()
        session.commit()


def _cached(platform: LtiPlatform, kid: str | None, oldest: timedelta) -> PyJWK | None:
    if platform.keys_fetched_at is None or now() - platform.keys_fetched_at > oldest:
        return None
    fitting = [
        key
        for key in platform.cached_keys or []
        if key.get("kty") == "RSA" and key.get("use", "sig") == "sig" and kid in (None, key.get("kid"))
    ]
    if len(fitting) != 1:
        return None
    try:
        # We name the algorithm ourselves, since some key sets leave it out.
        return PyJWK({name: fitting[0].get(name) for name in ("kty", "n", "e")}, ALGORITHM)
    except (PyJWTError, TypeError, ValueError):
        return None
