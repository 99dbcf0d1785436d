"""The blueprint that the package's views share."""

from flask import Blueprint

from grader.web.assignment_form.wording import key_label, kind_label

blueprint = Blueprint("manage", __name__, url_prefix="/courses/<course>/manage")
blueprint.add_app_template_filter(kind_label)
blueprint.add_app_template_filter(key_label)
