"""The first half of a launch: the platform asks us to log in, and we send the browser back with a nonce."""

from collections.abc import Mapping
from datetime import timedelta
from hmac import compare_digest
from secrets import token_urlsafe

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses.people.links import hash_token
from grader.lms.lti.addresses import ToolAddresses, site_of, with_query
from grader.lms.lti.errors import OPEN_AGAIN, LaunchError
from grader.store.tables.base import now
from grader.store.tables.lti import LtiLogin, LtiPlatform

LIFETIME = timedelta(minutes=10)

_REQUIRED = ("iss", "login_hint", "target_link_uri")
_OPTIONAL = ("client_id", "lti_deployment_id", "lti_message_hint")
_MOST_CHARACTERS = 6000


def begin_login(session: Session, given: Mapping[str, str], tool: ToolAddresses) -> tuple[LtiLogin, str]:
    """Start a login. Returns it, and the secret that the browser must show to finish it."""
    parameters = {name: given[name] for name in (*_REQUIRED, *_OPTIONAL) if name in given}
    if missing := [name for name in _REQUIRED if name not in parameters]:
        raise LaunchError(f"The login request lacks {' and '.join(missing)}.", OPEN_AGAIN)
    if sum(map(len, parameters.values())) > _MOST_CHARACTERS:
        raise LaunchError(f"The login request is longer than {_MOST_CHARACTERS:,} characters.")
    platform = _platform_for(session, parameters)
    require_enabled(platform)
    require_our_address(parameters["target_link_uri"], tool, platform)
    session.execute(delete(LtiLogin).where(LtiLogin.expires_at < now()))
    secret = token_urlsafe(24)
    login = LtiLogin(
        platform=platform,
        state=token_urlsafe(24),
        nonce=token_urlsafe(24),
        browser_hash=hash_token(secret),
        parameters=parameters,
        expires_at=now() + LIFETIME,
    )
    session.add(login)
    return login, secret


def find_login(session: Session, state: str) -> LtiLogin:
    login = session.scalar(select(LtiLogin).filter_by(state=state).where(LtiLogin.expires_at > now()))
    if login is None:
        raise LaunchError("The state is unknown, has expired or was used before.", OPEN_AGAIN)
    require_enabled(login.platform)
    return login


def began_in(login: LtiLogin, browser_secret: str) -> bool:
    return compare_digest(login.browser_hash, hash_token(browser_secret))


def authorization_url(login: LtiLogin, tool: ToolAddresses) -> str:
    if login.nonce is None:
        raise LaunchError("The state was used before.", OPEN_AGAIN, login.platform)
    hints = {name: value for name, value in login.parameters.items() if name.endswith("_hint")}
    request = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": login.platform.client_id,
        "redirect_uri": tool.launch,
        "state": login.state,
        "nonce": login.nonce,
    }
    return with_query(login.platform.authorization_url, request | hints)


def require_enabled(platform: LtiPlatform) -> None:
    if not platform.enabled:
        raise LaunchError("The platform is switched off.", platform=platform)


def require_our_address(target: str, tool: ToolAddresses, platform: LtiPlatform) -> None:
    if site_of(target) is None or site_of(target) != site_of(tool.launch):
        raise LaunchError(
            f"The target_link_uri “{target}” is not on this service, whose launch address is {tool.launch}. "
            "Check the link in the LMS, and GRADER_PUBLIC_URL.",
            platform=platform,
        )


def _platform_for(session: Session, parameters: Mapping[str, str]) -> LtiPlatform:
    issuer, client_id = parameters["iss"], parameters.get("client_id")
    found = list(session.scalars(select(LtiPlatform).filter_by(issuer=issuer)))
    if client_id:
        found = [platform for platform in found if platform.client_id == client_id]
    if not found:
        raise LaunchError(
            f"No platform is registered with issuer “{issuer}” and client id “{client_id or ''}”."
        )
    if len(found) > 1:
        found = [
            platform for platform in found if parameters.get("lti_deployment_id") in platform.deployments
        ]
    if len(found) != 1:
        raise LaunchError(f"Several platforms have the issuer “{issuer}”, and the login names no client id.")
    return found[0]
