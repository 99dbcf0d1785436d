"""Registering, editing, checking and removing platforms."""

from collections.abc import Callable
from typing import Annotated, Self

from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.lms.lti.addresses import site_of, sites_of
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.messages import Claims, Identifier, Url
from grader.lms.lti.platform_keys import fetch_keys
from grader.lms.lti.services import Services, forget_tokens
from grader.lms.lti.vendors import VENDORS
from grader.lms.lti.vocabulary import ROSTER_SCOPE, SCORE_SCOPE
from grader.lms.outgoing import Outgoing
from grader.store.settings import Settings
from grader.store.tables.lti import LtiContext, LtiPlatform

_WORDS = BeforeValidator(lambda given: given.replace(",", " ").split() if isinstance(given, str) else given)


class Registration(Claims):
    """What we must know of a platform. A blank address is taken from its vendor's preset."""

    model_config = ConfigDict(str_strip_whitespace=True)

    name: str = Field(min_length=1, max_length=200)
    vendor: str
    sites: Annotated[list[Url], _WORDS] = Field(min_length=1, max_length=20)
    client_id: Identifier
    deployments: Annotated[list[Identifier], _WORDS] = []
    any_deployment: bool = False
    issuer: Identifier
    authorization_url: Url
    token_url: Url
    token_audience: str = Field("", max_length=2000)
    keys_url: Url

    @classmethod
    def with_preset(cls, typed: dict[str, str]) -> Self:
        typed = {name: value.strip() for name, value in typed.items() if value.strip()}
        # The first address may have a path: a Moodle can live in a folder.
        site = next(iter(typed.get("sites", "").replace(",", " ").split()), "").rstrip("/")
        preset = VENDORS.get(typed.get("vendor", ""), VENDORS["other"]).preset
        usual = {
            name: url.format(site=site, client_id=typed.get("client_id")) for name, url in preset.items()
        }
        return cls.model_validate(usual | typed)

    @field_validator("vendor")
    @classmethod
    def _is_known(cls, vendor: str) -> str:
        if vendor not in VENDORS:
            raise ValueError("choose one from the list")
        return vendor

    @model_validator(mode="after")
    def _names_its_deployments(self) -> Self:
        if self.any_deployment and VENDORS[self.vendor].shares_client_ids:
            raise ValueError("Other schools share this client id, so list your deployment ids")
        return self


def all_platforms(session: Session) -> list[LtiPlatform]:
    return list(session.scalars(select(LtiPlatform).order_by(LtiPlatform.name, LtiPlatform.id)))


def all_sites(session: Session) -> list[str]:
    return sites_of(*(site for platform in all_platforms(session) for site in platform.sites))


def require_secure(settings: Settings, *urls: str) -> None:
    """Refuse plain HTTP, except in trials: whoever alters a key set in transit can sign in as anyone."""
    for url in urls:
        if not (settings.allow_private_urls or url.lower().startswith("https:")):
            raise RefusalError(f"LTI needs HTTPS, and {site_of(url)} does not use it.")


def save_platform(
    session: Session, settings: Settings, registration: Registration, platform: LtiPlatform | None = None
) -> LtiPlatform:
    require_secure(settings, registration.authorization_url, registration.token_url, registration.keys_url)
    same = select(LtiPlatform).filter_by(issuer=registration.issuer, client_id=registration.client_id)
    if (other := session.scalar(same)) and other is not platform:
        raise RefusalError(f"“{other.name}” is already registered with this issuer and client id.")
    if platform is None:
        session.add(platform := LtiPlatform())
    else:
        forget_tokens(session, platform)
    for name, value in registration:
        setattr(platform, name, value)
    platform.sites = sites_of(*registration.sites)
    platform.token_audience = registration.token_audience or registration.token_url
    platform.cached_keys = platform.keys_fetched_at = platform.keys_tried_at = None
    session.flush()
    return platform


def form_values(platform: LtiPlatform) -> dict[str, str]:
    values = {name: getattr(platform, name) for name in Registration.model_fields}
    values |= {name: " ".join(values[name]) for name in ("sites", "deployments")}
    values["any_deployment"] = "on" if platform.any_deployment else ""
    if platform.token_audience == platform.token_url:
        values["token_audience"] = ""  # so that it follows an edit of the address
    return values


def check_connection(session: Session, settings: Settings, platform: LtiPlatform) -> list[tuple[bool, str]]:
    """Try the platform's key set and tokens. For each, whether it worked and a line for the administrator."""
    outgoing, findings = Outgoing(settings), []
    services = Services(session, platform, outgoing)
    checks: dict[str, Callable[[], object]] = {
        "Checking launches": lambda: fetch_keys(session, platform, outgoing),
        "Sending scores": lambda: services.new_token(SCORE_SCOPE),
        "Reading rosters": lambda: services.new_token(ROSTER_SCOPE),
    }
    for purpose, check in checks.items():
        try:
            check()
            findings.append((True, f"{purpose}: the LMS answers as it should."))
        except PlatformError as error:
            findings.append((False, f"{purpose}: {error}"))
    return findings


def remove_platform(session: Session, platform: LtiPlatform) -> None:
    if session.scalar(select(LtiContext.id).filter_by(platform_id=platform.id).limit(1)):
        raise RefusalError(
            f"Courses are connected to {platform.name}, and their people could never sign in again. "
            "Switch it off instead, or disconnect the courses first."
        )
    session.execute(delete(LtiPlatform).filter_by(id=platform.id))
