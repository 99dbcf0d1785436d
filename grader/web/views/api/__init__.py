"""The JSON API. Importing a module of operations adds them to the blueprint."""

from grader.web.views.api import courses, openapi, submissions
from grader.web.views.api.operations import blueprint

__all__ = ["blueprint", "courses", "openapi", "submissions"]
