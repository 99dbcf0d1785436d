"""Models of what a platform sends us. Claims that we do not use are ignored."""

import html
import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from grader.lms.lti.addresses import site_of, sites_of
from grader.lms.lti.roles import is_test_user, role_for
from grader.lms.lti.vocabulary import CLAIM, DEEP_LINKING_CLAIM, GRADES_CLAIM, ROSTER_CLAIM
from grader.store.tables.people import Role

# A variable that the platform has no value for arrives as it is written, such as $Person.sourcedId.
_VARIABLE = re.compile(r"\$[A-Za-z]+(\.\w+)+")


def _web_address(url: str) -> str:
    if site_of(url) is None:
        raise ValueError("it is not an http or https address")
    return url


Url = Annotated[str, Field(max_length=2000), AfterValidator(_web_address)]
Identifier = Annotated[str, Field(min_length=1, max_length=255)]


class Claims(BaseModel):
    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _blank_is_absent(cls, given: object) -> object:
        """Drop null, "" and unexpanded variables, which platforms send for values that they withhold."""
        if not isinstance(given, dict):
            return given
        return {name: value for name, value in given.items() if not _is_blank(value)}


def _is_blank(value: object) -> bool:
    return value in (None, "") or (isinstance(value, str) and _VARIABLE.fullmatch(value) is not None)


def reason_for(fault: ErrorDetails) -> str:
    return "it is missing" if fault["type"] == "missing" else fault["msg"].removeprefix("Value error, ")


def first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    place = ".".join(str(part).rpartition("/")[2] for part in fault["loc"])
    return f"“{place}”: {reason_for(fault)}" if place else reason_for(fault)


class Person(Claims):
    """A person as a roster lists them. The platform may withhold their name, address and student id."""

    user_id: Identifier
    roles: list[str]
    status: str = "Active"
    name: str = ""
    given_name: str = ""
    family_name: str = ""
    email: str = ""
    lis_person_sourcedid: str = ""

    @property
    def role(self) -> Role | None:
        return role_for(self.roles) if self.status == "Active" else None

    @property
    def full_name(self) -> str:
        name = " ".join((self.name or f"{self.given_name} {self.family_name}").split())[:180]
        return f"{name} (test student)".strip() if is_test_user(self.roles) else name

    def unescaped(self) -> Self:
        """The same person, with details that were written as HTML made plain."""
        details = ("name", "given_name", "family_name", "email", "lis_person_sourcedid")
        return self.model_copy(update={name: html.unescape(getattr(self, name)) for name in details})


class Context(Claims):
    id: Identifier
    title: str = ""
    label: str = ""

    @property
    def name(self) -> str:
        return " ".join((self.title or self.label or self.id).split())[:200]


class ResourceLink(Claims):
    id: Identifier


class GradeService(Claims):
    scope: list[str] = []
    lineitems: Url | None = None
    lineitem: Url | None = None


class RosterService(Claims):
    context_memberships_url: Url | None = None


class DeepLinking(Claims):
    deep_link_return_url: Url
    accept_types: list[str]
    accept_multiple: bool = False
    accept_lineitem: bool = True
    data: Any = None


class Presentation(Claims):
    return_url: str = ""


class StudentRecord(Claims):
    person_sourcedid: str = ""


class Launch(Claims):
    kind: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(alias=CLAIM + "message_type")
    version: Literal["1.3.0"] = Field(alias=CLAIM + "version")
    deployment_id: Identifier = Field(alias=CLAIM + "deployment_id")
    target_link_uri: str | None = Field(None, alias=CLAIM + "target_link_uri")
    roles: list[str] = Field(alias=CLAIM + "roles")
    context: Context = Field(alias=CLAIM + "context")
    resource_link: ResourceLink | None = Field(None, alias=CLAIM + "resource_link")
    # PHP writes an empty object as a list.
    custom: dict[str, Any] | list[Any] = Field({}, alias=CLAIM + "custom")
    presentation: Presentation = Field(Presentation(), alias=CLAIM + "launch_presentation")
    record: StudentRecord = Field(StudentRecord(), alias=CLAIM + "lis")
    grades: GradeService = Field(GradeService(), alias=GRADES_CLAIM)
    roster: RosterService = Field(RosterService(), alias=ROSTER_CLAIM)
    deep_linking: DeepLinking | None = Field(None, alias=DEEP_LINKING_CLAIM + "deep_linking_settings")
    sub: Identifier | None = None
    name: str = ""
    given_name: str = ""
    family_name: str = ""
    email: str = ""

    @model_validator(mode="after")
    def _has_what_its_kind_needs(self) -> Self:
        if self.is_deep_linking:
            if self.deep_linking is None or "ltiResourceLink" not in self.deep_linking.accept_types:
                raise ValueError("“deep_linking_settings” are missing or do not accept an ltiResourceLink")
        elif self.resource_link is None or self.target_link_uri is None:
            raise ValueError("“resource_link” or “target_link_uri” is missing")
        return self

    @property
    def is_deep_linking(self) -> bool:
        return self.kind == "LtiDeepLinkingRequest"

    @property
    def is_by_instructor(self) -> bool:
        return self.person is not None and self.person.role == "instructor"

    @property
    def person(self) -> Person | None:
        """Who launched, or None if the platform does not say."""
        if self.sub is None:
            return None
        details = self.model_dump(include={"roles", "name", "given_name", "family_name", "email"})
        return Person(user_id=self.sub, lis_person_sourcedid=self.record.person_sourcedid, **details)

    def parameter(self, name: str) -> str | None:
        """The value of a custom parameter."""
        value = self.custom.get(name) if isinstance(self.custom, dict) else None
        return None if _is_blank(value) else str(value)

    @property
    def sites(self) -> list[str]:
        """The origins that the launch names for the platform's pages. One LMS can have several."""
        deep_link_return_url = self.deep_linking.deep_link_return_url if self.deep_linking else None
        return sites_of(self.presentation.return_url, deep_link_return_url)
