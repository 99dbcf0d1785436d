"""The blueprint that the package's views share."""

from flask import Blueprint

from grader.courses.people.enrolments import ROLE_NAMES
from grader.outboxes.mail import can_mail
from grader.store.tables.people import Role
from grader.web.context import absolute_url, service

blueprint = Blueprint("people", __name__, url_prefix="/courses/<course>/people")
blueprint.add_app_template_global(absolute_url)


@blueprint.app_template_filter()
def role_name(role: Role) -> str:
    return ROLE_NAMES[role].capitalize()


@blueprint.context_processor
def _page_context() -> dict[str, object]:
    return {"can_mail": can_mail(service().settings), "roles": [(key, role_name(key)) for key in ROLE_NAMES]}
