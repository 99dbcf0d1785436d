"""Auto-grading for formal-language coursework. These names are the whole public Python API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.exercises.assignment import Assignment, AssignmentError
    from grader.exercises.loading import load_assignment
    from grader.exercises.loading import parse_standalone as parse_assignment
    from grader.exercises.report import Report

__all__ = ["Assignment", "AssignmentError", "Report", "load_assignment", "parse_assignment"]

_HOMES = {
    "Assignment": "assignment.Assignment",
    "AssignmentError": "assignment.AssignmentError",
    "Report": "report.Report",
    "load_assignment": "loading.load_assignment",
    "parse_assignment": "loading.parse_standalone",
}


def __getattr__(name: str) -> object:
    """Imported on first use, so that a command pays only for what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    module, own_name = _HOMES[name].split(".")
    return getattr(import_module(f"grader.exercises.{module}"), own_name)
