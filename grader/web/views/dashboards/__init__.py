"""Staff's view of a class's work, and the changes that they make to grades."""

from grader.web.views.dashboards import audit, gradebook, overview, regrade, results, students, submissions
from grader.web.views.dashboards.shared import blueprint

__all__ = ["audit", "blueprint", "gradebook", "overview", "regrade", "results", "students", "submissions"]
