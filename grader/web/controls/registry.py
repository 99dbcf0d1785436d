"""Every control, in the order of the help page."""

from importlib import import_module

from grader.exercises.assignment import Task
from grader.web.controls.control import Control

_FOLDERS = (
    "grammar",
    "stages",
    "derivation",
    "line",
    "lines",
    "cyk",
    "choice",
    "options",
    "one_option",
    "prose",
    "regex",
    "set",
    "automaton",
    "pumping",
    "classify",
    "pda",
    "turing",
    "trace",
    "parts",
)

CONTROLS: dict[str, Control] = {
    name: import_module(f"grader.web.controls.{name}").CONTROL for name in _FOLDERS
}


def control_for(task: Task) -> Control:
    if task.input not in CONTROLS:
        raise LookupError(f"The control {task.input!r} is not in grader/web/controls/registry.py.")
    return CONTROLS[task.input]
