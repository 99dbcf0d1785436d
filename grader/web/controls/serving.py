"""Makes each control's templates and static files available to the application."""

from flask import Flask, Response, current_app, send_from_directory
from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader

from grader.web.controls.control import CONTROLS_FOLDER
from grader.web.controls.registry import CONTROLS, control_for


def init_app(app: Flask) -> None:
    """A template is then named controls/NAME/FILE, and NAME/static/FILE is at /static/controls/NAME/FILE."""
    templates = PrefixLoader({"controls": FileSystemLoader(CONTROLS_FOLDER)})
    app.jinja_env.loader = ChoiceLoader([app.create_global_jinja_loader(), templates])
    app.jinja_env.globals.update(control_for=control_for)
    # Access rules and rate limits exempt the endpoint "static", so these files share it.
    app.view_functions["static"] = _static_file


def _static_file(filename: str) -> Response:
    match filename.split("/", 2):
        case ["controls", name, path] if name in CONTROLS:
            return send_from_directory(CONTROLS_FOLDER / name / "static", path)
    return current_app.send_static_file(filename)
