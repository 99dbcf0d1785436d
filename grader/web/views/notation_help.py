"""The page "Writing an answer", put together from each control's help."""

from flask import Blueprint, render_template

from grader.web.access import Who, allow
from grader.web.controls.registry import CONTROLS

blueprint = Blueprint("notation_help", __name__)


@blueprint.get("/help/notation")
@allow(Who.ANYONE)
def page() -> str:
    return render_template("help/notation.html", controls=CONTROLS.values())
