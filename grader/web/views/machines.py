"""The drawing editor's requests in the assignment editor, where no task is saved yet."""

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from grader.exercises.machine_rules import MachineRules
from grader.notation.limits import MAX_TERMINALS
from grader.web.access import Who, allow
from grader.web.machine_editor import assist_drawing

blueprint = Blueprint("machines", __name__, url_prefix="/courses/<course>/manage")


@blueprint.post("/drawing")
@allow(Who.INSTRUCTOR)
def preview() -> ResponseReturnValue:
    text = request.form.get("rules", "")
    try:
        rules = MachineRules.model_validate_json(text if len(text) < 20 * MAX_TERMINALS else "")
    except ValidationError:
        abort(400, "The rules of this machine cannot be read. Reload the page.")
    return assist_drawing(rules)
