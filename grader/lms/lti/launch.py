"""The second half of a launch: every check on the id token (1EdTech Security Framework 5.1.3, LTI Core 5)."""

from collections.abc import Mapping
from datetime import timedelta

import jwt
from pydantic import ValidationError
from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.lms.lti.addresses import ToolAddresses
from grader.lms.lti.errors import OPEN_AGAIN, LaunchError
from grader.lms.lti.login import began_in, require_our_address
from grader.lms.lti.messages import Launch, first_fault
from grader.lms.lti.platform_keys import platform_key
from grader.lms.lti.roles import role_for
from grader.lms.lti.vendors import VENDORS, TeacherSign
from grader.lms.lti.vocabulary import ALGORITHM
from grader.lms.outgoing import Outgoing
from grader.store.tables.base import Json, now
from grader.store.tables.lti import LtiLogin, LtiPlatform

CLOCK_LEEWAY = timedelta(minutes=1)
KEPT_FOR = timedelta(hours=1)


def verify_launch(
    session: Session,
    login: LtiLogin,
    form: Mapping[str, str],
    browser_secret: str,
    tool: ToolAddresses,
    outgoing: Outgoing,
) -> Launch:
    """Check the posted id token and return its launch. The nonce is used up even if a later check fails."""
    if not began_in(login, browser_secret):
        raise LaunchError(
            "The launch came from another browser than the login, or its cookie was lost.", OPEN_AGAIN
        )
    nonce = _spend_nonce(session, login)
    if "id_token" not in form:
        said = f"{form.get('error', 'nothing')} {form.get('error_description', '')}".strip()
        advice = f"Your LMS did not sign you in. Check that you are signed in there. {OPEN_AGAIN}"
        raise LaunchError(f"In place of an id token the platform sent: {said}", advice)
    claims = _signed_claims(session, login.platform, form["id_token"], outgoing)
    _check_audience(claims, login.platform)
    if claims["nonce"] != nonce:
        raise LaunchError("The id token's nonce is not the one of this login.", OPEN_AGAIN)
    try:
        launch = Launch.model_validate(claims)
    except ValidationError as error:
        raise LaunchError(f"The launch cannot be used: {first_fault(error)}.") from None
    _check_deployment(launch, login)
    if launch.target_link_uri:
        require_our_address(launch.target_link_uri, tool, login.platform)
    return _with_teacher_known(launch, VENDORS[login.platform.vendor].teacher_sign)


def _with_teacher_known(launch: Launch, sign: TeacherSign | None) -> Launch:
    """Take the assistant's role from someone who is a teacher as well, so that the higher one counts."""
    if sign and sign.value in (launch.parameter(sign.parameter) or "").split(","):
        roles = [role for role in launch.roles if role_for([role]) != "assistant"]
        return launch.model_copy(update={"roles": roles}) if role_for(roles) == "instructor" else launch
    return launch


def keep_launch(login: LtiLogin, launch: Launch) -> None:
    """Store the launch with its login, while an instructor connects the course or picks assignments."""
    login.launch = launch.model_dump(mode="json", by_alias=True)
    login.expires_at = now() + KEPT_FOR


def kept_launch(login: LtiLogin, browser_secret: str) -> Launch:
    if login.launch is None or not began_in(login, browser_secret):
        raise LaunchError("A launch was continued in another browser, or before it was verified.", OPEN_AGAIN)
    return Launch.model_validate(login.launch)


def _spend_nonce(session: Session, login: LtiLogin) -> str:
    nonce = login.nonce
    spending = update(LtiLogin).filter_by(id=login.id, nonce=nonce).values(nonce=None)
    if nonce is None or not session.scalar(spending.returning(LtiLogin.id)):
        raise LaunchError("The state and its nonce were used before.", OPEN_AGAIN)
    session.commit()
    return nonce


def _signed_claims(session: Session, platform: LtiPlatform, token: str, outgoing: Outgoing) -> Json:
    try:
        header = jwt.get_unverified_header(token)
        if header.get("alg") != ALGORITHM:
            raise LaunchError(f"The id token is signed with “{header.get('alg')}”, not {ALGORITHM}.")
        return jwt.decode(
            token,
            platform_key(session, platform, header.get("kid"), outgoing),
            algorithms=[ALGORITHM],
            issuer=platform.issuer,
            audience=platform.client_id,
            leeway=CLOCK_LEEWAY,
            options={"require": ["iss", "aud", "exp", "iat", "nonce"], "verify_sub": False},
        )
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError) as error:
        cause = f"The id token was refused: {error}. If this repeats, compare the two servers' clocks."
        raise LaunchError(cause, OPEN_AGAIN) from None
    except (jwt.PyJWTError, TypeError, ValueError) as error:
        raise LaunchError(f"The id token was refused: {error}.") from None


def _check_audience(claims: Json, platform: LtiPlatform) -> None:
    if claims["aud"] not in (platform.client_id, [platform.client_id]):
        raise LaunchError("The id token is meant for another audience besides us.")
    if claims.get("azp") not in (None, platform.client_id):
        raise LaunchError(f"The id token's azp is “{claims['azp']}”, not our client id.")


def _check_deployment(launch: Launch, login: LtiLogin) -> None:
    deployment = launch.deployment_id
    if not (login.platform.any_deployment or deployment in login.platform.deployments):
        raise LaunchError(f"The deployment id “{deployment}” is not registered. If it is yours, add it.")
    if (login.parameters.get("lti_deployment_id") or deployment) != deployment:
        raise LaunchError("The login and the id token name different deployments.")
