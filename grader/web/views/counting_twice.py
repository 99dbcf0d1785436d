"""Warning an instructor that an LMS counts an assignment twice."""

from collections.abc import Collection
from textwrap import shorten

from flask import flash

from grader.lms.lti.contexts import contexts_of
from grader.lms.lti.progress import counted_twice
from grader.lms.lti.targets import Target
from grader.store.tables.people import Course
from grader.web.context import db

_LONGEST_LIST = 300  # the message travels in a cookie


def warn_of_counting_twice(course: Course, targets: Collection[Target]) -> None:
    """Name those of these assignments, and of these homeworks' parts, that are in two columns."""
    twice = {
        part: part.title
        for context in contexts_of(db(), course)
        for part in counted_twice(db(), context)
        if part in targets or part.homework in targets
    }
    if twice:
        flash(
            "The LMS counts this twice, in a column of its own and in its homework’s: "
            f"{shorten(', '.join(twice.values()), _LONGEST_LIST, placeholder=' …')}. "
            "Delete one of the columns there, or leave it out of the final grade.",
            "warning",
        )
