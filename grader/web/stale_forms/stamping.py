"""Adding its version to each form of a finished page, so that no template can forget it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any
from urllib.parse import parse_qs, quote, unquote, urljoin, urlsplit

from flask import Flask, Response, current_app, g, request
from werkzeug.exceptions import HTTPException

from grader.web.context import db, visit
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.markup import Form, forms_in, replaced, with_attribute
from grader.web.stale_forms.table import dependence_of
from grader.web.stale_forms.version import (
    VERSION_FIELD,
    DrawnField,
    Fact,
    FormVersion,
    digest_of_values,
    sent_version,
)


def hold_rows(_app: Flask, context: dict[str, Any], **_: object) -> None:
    """Keep the rows that a template showed in memory, so that the version is read from the same ones."""
    g.setdefault("drawn_from", []).append(context)


def stamp_response(response: Response) -> Response:
    if response.mimetype == "text/html" and not response.direct_passthrough and "visit" in g:
        response.set_data(stamped(response.get_data(as_text=True), _unspent_version(response)))
    return response


def stamped(html: str, unspent: FormVersion | None = None) -> str:
    """The page with a version in each form. The form that was sent keeps `unspent`, if that is given."""
    edits, facts_at = {}, cache(_facts_at)
    for form, path, number in numbered_forms(html):
        if VERSION_FIELD in form.fields:
            continue
        if unspent and (path, number) == (request.path, unspent.number) and path in unspent.facts:
            version = unspent
        else:
            addresses = [_address_of(action) for action in (form.action, *form.other_actions)]
            # Facts for the form's own action also serve each button that only adds a query to it.
            facts = {one: facts_at(one, slugs) for one, slugs in dict(reversed(addresses)).items()}
            version = _version_of(form, number, facts)
        # A stale form's page is drawn again at another address, so the action must not be left implied.
        tag = form.tag if form.action else with_attribute(form.tag, "action", _this_address())
        edits[form.tag_span] = f'{tag}<input type="hidden" name="{VERSION_FIELD}" value="{version.signed()}">'
    return replaced(html, edits)


def numbered_forms(html: str) -> Iterator[tuple[Form, str, int]]:
    """Each form, with the path that it is sent to and its number among the forms for that path."""
    seen: Counter[str] = Counter()
    for form in forms_in(html):
        path, _ = _address_of(form.action)
        yield form, path, seen[path]
        seen[path] += 1


def _unspent_version(response: Response) -> FormVersion | None:
    """The version that was sent, if the page shows the typed form again without having saved it."""
    depends = dependence_of(request.endpoint)
    if request.method != "POST" or "form_was_stale" in g:
        return None
    with suppress(HTTPException):  # the request is too large to read
        if response.status_code >= 400 or (depends and depends.checked_by_view and not depends.when()):
            return sent_version()
    return None


def _this_address() -> str:
    query = quote(request.query_string, safe="%&=+")
    return quote(request.script_root + request.path) + (f"?{query}" if query else "")


def _address_of(action: str) -> tuple[str, tuple[str, ...]]:
    """The path within the application, and the assignments that the query names."""
    parts = urlsplit(urljoin(_this_address(), action))
    return unquote(parts.path).removeprefix(request.script_root), tuple(parse_qs(parts.query).get("slug", ()))


def _facts_at(path: str, slugs: tuple[str, ...]) -> list[Fact]:
    with suppress(HTTPException):  # the form's own request will meet the same error
        endpoint, arguments = current_app.url_map.bind("").match(path, "POST")
        if depends := dependence_of(endpoint):
            return depends.facts(Target(db(), arguments, list(slugs)))
    return []


def _version_of(form: Form, number: int, facts: dict[str, list[Fact]]) -> FormVersion:
    fields, passwords, unseen = {}, {}, []
    for name, named in form.fields.items():
        if any(field.type == "password" for field in named):
            passwords[name] = form.label_of(name)
        elif all(field.type in ("hidden", "button", "file") for field in named):
            unseen.append(name)
        else:
            values = [value for field in named if (value := field.value) is not None]
            fields[name] = DrawnField(form.label_of(name), digest_of_values(values))
    user = visit().user
    return FormVersion(
        user_id=user.id if user else None,
        page=None if request.method == "POST" else _this_address(),
        number=number,
        facts=facts,
        fields=fields,
        passwords=passwords,
        unseen=unseen,
    )
