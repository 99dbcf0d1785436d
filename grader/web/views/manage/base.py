"""The blueprint that the package's views share."""

from flask import Blueprint, abort, url_for

from grader.courses.coursework.homework import find_homework
from grader.store.tables.assignments import Homework
from grader.web.assignment_form.shared_terms import terms_in_words
from grader.web.assignment_form.wording import key_label, kind_label
from grader.web.context import current_course, db

blueprint = Blueprint("manage", __name__, url_prefix="/courses/<course>/manage")
blueprint.add_app_template_filter(kind_label)
blueprint.add_app_template_filter(key_label)
blueprint.add_app_template_filter(terms_in_words)

_FAR = 10**6
MOVES = {"up": -1, "down": 1, "top": -_FAR, "bottom": _FAR}


def homework_or_404(slug: str) -> Homework:
    return find_homework(db(), current_course(), slug) or abort(404)


@blueprint.app_template_global()
def list_url(homework: Homework | None) -> str:
    """The page that lists a homework's parts or, given None, the course's homework and other assignments."""
    return url_for("manage.homework", slug=homework.slug) if homework else url_for("manage.index")
