"""A course's tabs. A view declares its own, and is listed for those whom its rule admits."""

from collections.abc import Callable
from typing import NamedTuple

from flask import current_app, request, url_for

from grader.web.access import View, admits, rule_of
from grader.web.context import visit


class Tab(NamedTuple):
    label: str
    url: str
    current: bool


class _Declared(NamedTuple):
    order: int
    label: str
    when: Callable[[], bool]


def tab(label: str, order: int, when: Callable[[], bool] = lambda: True) -> Callable[[View], View]:
    """The tab is current on every page whose address continues the view's own."""

    def declare(view: View) -> View:
        view.tab = _Declared(order, label, when)  # type: ignore[attr-defined]
        return view

    return declare


def course_tabs() -> list[Tab]:
    if visit().role is None:
        return []
    views = current_app.view_functions.items()
    declared: list[tuple[_Declared, str]] = [(view.tab, name) for name, view in views if hasattr(view, "tab")]
    urls = {
        found.label: url_for(endpoint)
        for found, endpoint in sorted(declared, key=lambda pair: pair[0].order)
        if admits(rule_of(endpoint), visit()) and found.when()
    }
    current = max((url for url in urls.values() if request.path.startswith(url)), key=len, default=None)
    return [Tab(label, url, url == current) for label, url in urls.items()]
