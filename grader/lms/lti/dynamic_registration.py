"""Dynamic Registration. It fetches URLs that the caller gives, so it needs an administrator's link."""

import json
from datetime import timedelta
from urllib.parse import urlsplit

from pydantic import Field, ValidationError
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.courses.people.links import find_link, issue_link, use_link
from grader.lms.lti import keys
from grader.lms.lti.addresses import ToolAddresses, sites_of
from grader.lms.lti.messages import Claims, Identifier, Url, first_fault
from grader.lms.lti.platforms import Registration, require_secure, save_platform
from grader.lms.lti.services import call, read_reply
from grader.lms.lti.vendors import VENDORS, Vendor, vendor_of_family
from grader.lms.lti.vocabulary import PLATFORM_CONFIGURATION, SCOPES, TOOL_CONFIGURATION
from grader.lms.outgoing import Outgoing
from grader.store.settings import Settings
from grader.store.tables.base import Json
from grader.store.tables.lti import LtiPlatform
from grader.store.tables.people import User

INVITATION_LIFETIME = timedelta(days=7)

_PURPOSE = "lms registration"
_TOOL_NAME = "grader"


class _Product(Claims):
    product_family_code: str = ""


class _Configuration(Claims):
    issuer: Url
    authorization_endpoint: Url
    registration_endpoint: Url
    token_endpoint: Url
    jwks_uri: Url
    authorization_server: str = ""
    scopes_supported: list[str] = list(SCOPES)
    product: _Product = Field(_Product(), alias=PLATFORM_CONFIGURATION)


class _Deployment(Claims):
    deployment_id: Identifier | None = None


class _Receipt(_Deployment):
    client_id: Identifier
    tool: _Deployment = Field(_Deployment(), alias=TOOL_CONFIGURATION)


def invite(session: Session, administrator: User | None = None) -> str:
    return issue_link(session, _PURPOSE, INVITATION_LIFETIME, issuer=administrator)


def require_invitation(session: Session, invitation: str) -> None:
    link = find_link(session, _PURPOSE, invitation)
    if link is None or (link.issuer and not link.issuer.is_admin):
        raise RefusalError("This registration link has expired or has been used. Ask for a new one.")


def register(
    session: Session,
    settings: Settings,
    invitation: str,
    tool: ToolAddresses,
    *,
    configuration_url: str,
    token: str,
    page_url: str,
) -> LtiPlatform:
    """Register with the LMS whose page at `page_url` opened ours. A failure leaves the invitation usable."""
    require_invitation(session, invitation)
    require_secure(settings, configuration_url)
    keys.published_keys(session)  # the platform may check them at once
    session.commit()
    outgoing = Outgoing(settings)
    headers = {"Accept": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
    offer = read_reply(call(outgoing, "GET", configuration_url, headers), _Configuration, "its configuration")
    vendor_key = vendor_of_family(offer.product.product_family_code)
    vendor = VENDORS[vendor_key]
    if sites_of(offer.issuer) != sites_of(configuration_url) and not vendor.shares_issuer:
        raise RefusalError(
            f"The configuration names the issuer {offer.issuer}, but comes from another server."
        )
    require_secure(settings, offer.registration_endpoint, offer.token_endpoint, offer.jwks_uri)
    body = json.dumps(_description(tool, vendor, offer.scopes_supported)).encode()
    reply = call(
        outgoing, "POST", offer.registration_endpoint, headers | {"Content-Type": "application/json"}, body
    )
    receipt = read_reply(reply, _Receipt, "a client id")
    deployment = receipt.tool.deployment_id or receipt.deployment_id
    try:
        registration = Registration(
            name=f"{vendor.name} at {urlsplit(page_url or configuration_url).hostname}"[:200],
            vendor=vendor_key,
            sites=sites_of(configuration_url, page_url),
            client_id=receipt.client_id,
            deployments=[deployment] if deployment else [],
            # The client id is this school's alone, and the school may deploy it again, course by course.
            any_deployment=not vendor.shares_client_ids,
            issuer=offer.issuer,
            authorization_url=offer.authorization_endpoint,
            token_url=offer.token_endpoint,
            token_audience=offer.authorization_server if vendor.names_token_audience else "",
            keys_url=offer.jwks_uri,
        )
    except ValidationError as error:
        raise RefusalError(f"The LMS's configuration cannot be used: {first_fault(error)}.") from None
    use_link(session, _PURPOSE, invitation)
    return save_platform(session, settings, registration)


def _description(tool: ToolAddresses, vendor: Vendor, supported_scopes: list[str]) -> Json:
    messages = [
        {"type": kind, "target_link_uri": tool.launch, "label": _TOOL_NAME}
        | vendor.message_extras.get(kind, {})
        for kind in ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
    ]
    return {
        "application_type": "web",
        "grant_types": ["client_credentials", "implicit"],
        "response_types": ["id_token"],
        "initiate_login_uri": tool.login,
        "redirect_uris": [tool.launch],
        "client_name": _TOOL_NAME,
        "jwks_uri": tool.keys,
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join(scope for scope in SCOPES if scope in supported_scopes),
        TOOL_CONFIGURATION: {
            "domain": urlsplit(tool.launch).netloc,
            "target_link_uri": tool.launch,
            "description": "Exercises on grammars and automata, graded at once.",
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": messages,
            **vendor.tool_extras,
        },
    }
