"""A text box for Markdown with maths."""

from grader.web.controls.control import Control

CONTROL = Control("prose", rows=9, is_long=True)
