"""LTI 1.3: launches from an LMS, and the pages that set them up."""

from flask import Blueprint

from grader.web.views.lti import admin, confinement, course, launching, registration, setting_up

blueprint = Blueprint("lti", __name__)
blueprint.before_app_request(confinement.confine)
for part in (launching, setting_up, registration, course, admin):
    blueprint.register_blueprint(part.blueprint)
