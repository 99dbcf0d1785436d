"""The control `options`, with radio buttons."""

from grader.web.controls.options import OptionsControl

CONTROL = OptionsControl("one_option", has_preview=False, takes_file=False, shows_hint=False)
