"""A form's version: what it was drawn from. It is signed but not secret, so its reader can see all of it."""

from hashlib import sha256
from typing import NamedTuple

from flask import current_app, request
from itsdangerous import BadData, URLSafeSerializer
from pydantic import BaseModel, ValidationError

VERSION_FIELD = "form_version"


class Fact(NamedTuple):
    """Something that a form depends on, in words for the person who has the form open."""

    label: str
    text: str
    mark: str = ""  # tells apart two states that have the same text
    slug: str = ""  # on a list of assignments, the one that this is about
    title: str = ""


class Change(NamedTuple):
    label: str
    was: str
    now: str


class DrawnField(NamedTuple):
    label: str
    digest: str  # of the values that it was drawn with


class FormVersion(BaseModel):
    user_id: int | None
    page: str | None  # None for a page that only a POST gives
    number: int  # among the page's forms that have the same action
    facts: dict[str, list[Fact]]  # for each path that the form can be sent to
    fields: dict[str, DrawnField]
    passwords: dict[str, str]  # their labels
    unseen: list[str]  # the names of hidden fields and buttons

    def signed(self) -> str:
        return _signer().dumps(self.model_dump(mode="json"))


def has_version() -> bool:
    """Whether the request came from one of our pages. A program sends no version."""
    return VERSION_FIELD in request.form


def sent_version() -> FormVersion | None:
    """The request's version. None if it has none, or one that this server did not sign."""
    try:
        return FormVersion.model_validate(_signer().loads(request.form.get(VERSION_FIELD, "")))
    except (BadData, UnicodeError, ValidationError):
        return None


def changes_between(before: list[Fact], after: list[Fact]) -> list[Change]:
    earlier = {(fact.slug, fact.label): fact for fact in before}
    return [
        Change(f"{new.title}: {new.label.lower()}" if new.title else new.label, old.text, new.text)
        for new in after
        if (old := earlier.get((new.slug, new.label))) and (old.text, old.mark) != (new.text, new.mark)
    ]


def digest_of(value: object) -> str:
    return sha256(ascii(value).encode()).hexdigest()[:12]


def digest_of_values(values: list[str]) -> str:
    """A digest of a field's values that ignores how a browser writes line breaks."""
    return digest_of([value.replace("\r\n", "\n").strip() for value in values])


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt="form-version")
