"""The drawing editor's requests in the assignment editor, where no task is saved yet."""

from contextlib import suppress

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from grader.exercises.machine_rules import MachineRules
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_TERMINALS
from grader.notation.machines.pushdown.reading import read_stack_symbol
from grader.web.access import Who, allow
from grader.web.assignment_form.widgets import split_words
from grader.web.machine_editor import assist_drawing

blueprint = Blueprint("machines", __name__, url_prefix="/courses/<course>/manage")

_LONGEST_TEXT = 20 * MAX_TERMINALS


@blueprint.post("/drawing")
@allow(Who.INSTRUCTOR)
def preview() -> ResponseReturnValue:
    text = request.form.get("rules", "")
    try:
        rules = MachineRules.model_validate_json(text if len(text) < _LONGEST_TEXT else "")
    except ValidationError:
        abort(400, "The rules of this machine cannot be read. Reload the page.")
    return assist_drawing(_with_keys(rules))


def _with_keys(rules: MachineRules) -> MachineRules:
    """Add the keys that static/js/machines/given.js sends along. The form itself reports a bad one."""
    alphabet, stack_start = (request.form.get(key, "")[:_LONGEST_TEXT] for key in ("alphabet", "stack_start"))
    if symbols := split_words(alphabet):
        rules = rules.model_copy(update={"alphabet": symbols})
    if stack_start.strip():
        with suppress(NotationError):
            rules = rules.model_copy(update={"stack_start": list(read_stack_symbol(stack_start))})
    return rules
