"""A homework to test with."""

import tomlkit

from grader.courses.coursework.homework import create_homework


def homework_source(**keys):
    return tomlkit.dumps({"title": "Week 1", **keys})


def make_homework(classroom, parts, slug="week-1", *, publish=True, **keys):
    """A committed homework of these assignments. `keys` are those of its `_homework.toml`."""
    source = homework_source(**keys)
    homework = create_homework(
        classroom.session, classroom.course, slug, source, None, parts, publish=publish
    )
    classroom.session.commit()
    return homework
