"""A course's tabs. A view declares one with `@tab`, and it is shown to those who may open the view."""

from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote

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
    covers: tuple[str, ...]
    staff_label: str


def tab(
    label: str,
    order: int,
    when: Callable[[], bool] = lambda: True,
    covers: tuple[str, ...] = (),
    staff_label: str = "",
) -> Callable[[View], View]:
    """Give a view a tab.

    The tab is highlighted on the pages under the view's address, and under each course path in `covers`.
    """

    def declare(view: View) -> View:
        view.tab = _Declared(order, label, when, covers, staff_label or label)  # type: ignore[attr-defined]
        return view

    return declare


def course_tabs() -> list[Tab]:
    if visit().role is None:
        return []
    views = current_app.view_functions.items()
    declared: list[tuple[_Declared, str]] = [(view.tab, name) for name, view in views if hasattr(view, "tab")]
    urls = {
        found: url_for(endpoint)
        for found, endpoint in sorted(declared, key=lambda pair: pair[0].order)
        if admits(rule_of(endpoint), visit()) and found.when()
    }
    course_url = url_for("home.course")
    owners = {course_url + folder: url for found, url in urls.items() for folder in found.covers}
    owners |= {url: url for url in urls.values()}
    path = quote(request.script_root + request.path)
    nearest = max((start for start in owners if path.startswith(start)), key=len, default="")
    return [
        Tab(found.staff_label if visit().is_staff else found.label, url, url == owners.get(nearest))
        for found, url in urls.items()
    ]
