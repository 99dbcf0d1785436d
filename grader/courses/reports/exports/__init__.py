"""The gradebook as a file: plain CSV, or in the form that Canvas or Moodle imports."""

from grader.courses.reports.exports.canvas import canvas_sheet
from grader.courses.reports.exports.linked import linked_columns
from grader.courses.reports.exports.moodle import MOODLE_KEYS, moodle_sheet
from grader.courses.reports.exports.plain import gradebook_csv, plain_sheet
from grader.courses.reports.exports.sheets import Sheet

__all__ = [
    "MOODLE_KEYS",
    "Sheet",
    "canvas_sheet",
    "gradebook_csv",
    "linked_columns",
    "moodle_sheet",
    "plain_sheet",
]
