"""Calling a platform. Each call commits first: the platform may ask for our keys before it answers."""

import re
from collections.abc import Iterator
from datetime import timedelta
from secrets import token_hex
from typing import TypeVar
from urllib.parse import urlencode, urljoin

from pydantic import Field, TypeAdapter, ValidationError
from sqlalchemy import bindparam, delete, select, update
from sqlalchemy.orm import Session

from grader.lms.lti import keys
from grader.lms.lti.addresses import site_of
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.messages import Claims, first_fault
from grader.lms.lti.refusals import what_it_said
from grader.lms.outgoing import Outgoing, OutgoingError, Reply
from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.lti import LtiAccessToken, LtiPlatform

Shape = TypeVar("Shape")

_MOST_PAGES = 500
_LINK = re.compile(r"<([^>]*)>([^<]*)")
_IS_NEXT = re.compile(r""";\s*rel\s*=\s*"?(?:[^";,]*\s)?next(?![\w-])""", re.IGNORECASE)
_TOKEN = (
    select(LtiAccessToken.token)
    .filter_by(platform_id=bindparam("platform"), scope=bindparam("scope"))
    .where(LtiAccessToken.expires_at > bindparam("now"))
)


class _Grant(Claims):
    access_token: str = Field(pattern=r"^[!-~]+$")
    expires_in: float = Field(3600, ge=0, allow_inf_nan=False)


def call(
    outgoing: Outgoing, method: str, url: str, headers: dict[str, str], body: bytes | None = None
) -> Reply:
    try:
        return outgoing.request(method, url, headers=headers, body=body)
    except OutgoingError as error:
        raise PlatformError(str(error)) from None


def read_reply(reply: Reply, shape: type[Shape], what: str) -> Shape:
    if not reply.ok:
        raise PlatformError(f"The LMS did not give {what}. {what_it_said(reply)}", reply)
    try:
        return TypeAdapter(shape).validate_json(reply.body)
    except ValidationError as error:
        raise PlatformError(
            f"The LMS gave {what} in a form that cannot be read: {first_fault(error)}."
        ) from None


class Services:
    """The services of one platform, with its access tokens."""

    def __init__(self, session: Session, platform: LtiPlatform, outgoing: Outgoing) -> None:
        self._session, self._platform, self._outgoing = session, platform, outgoing

    def call(
        self, method: str, url: str, scope: str, headers: dict[str, str], body: bytes | None = None
    ) -> Reply:
        def attempt(token: str) -> Reply:
            self._session.commit()
            return call(self._outgoing, method, url, headers | {"Authorization": f"Bearer {token}"}, body)

        if not self._platform.enabled:
            raise PlatformError(f"An administrator has switched {self._platform.name} off.")
        if token := self._session.scalar(
            _TOKEN, {"platform": self._platform.id, "scope": scope, "now": now()}
        ):
            reply = attempt(token)
            if reply.status != 401:  # else the platform has revoked the token
                return reply
        return attempt(self.new_token(scope))

    def pages(self, url: str, scope: str, media_type: str, shape: type[Shape], what: str) -> Iterator[Shape]:
        seen = {url}
        for _ in range(_MOST_PAGES):
            reply = self.call("GET", url, scope, {"Accept": media_type})
            yield read_reply(reply, shape, what)
            links = _LINK.findall(reply.headers.get("Link", ""))
            following = next((urljoin(url, link) for link, rest in links if _IS_NEXT.search(rest)), None)
            if following is None:
                return
            if following in seen or site_of(following) != site_of(url):
                raise PlatformError(f"The next page of {what} is one read already, or on another server.")
            seen.add(url := following)
        raise PlatformError(f"There are more than {_MOST_PAGES} pages of {what}.")

    def new_token(self, scope: str) -> str:
        session, platform = self._session, self._platform
        claims = {"iss": platform.client_id, "sub": platform.client_id, "aud": platform.token_audience}
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": keys.sign(session, claims | {"jti": token_hex(16)}),
            "scope": scope,
        }
        session.commit()
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
        reply = call(self._outgoing, "POST", platform.token_url, headers, urlencode(form).encode())
        grant = read_reply(reply, _Grant, "an access token")
        lifetime = timedelta(seconds=min(grant.expires_in, 86_400) * 0.9)
        values = {"token": grant.access_token, "expires_at": now() + lifetime}
        row = get_or_create(session, LtiAccessToken, values, platform_id=platform.id, scope=scope)
        session.execute(update(LtiAccessToken).filter_by(id=row.id).values(values))
        return grant.access_token


def forget_tokens(session: Session, platform: LtiPlatform) -> None:
    session.execute(delete(LtiAccessToken).filter_by(platform_id=platform.id))
