"""A radio button for each of `Task.labels`. The answer is the chosen label."""

from grader.web.controls.control import Control

CONTROL = Control("choice", has_preview=False, takes_file=False, shows_hint=False)
