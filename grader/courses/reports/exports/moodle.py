"""The file that Moodle's gradebook imports. Moodle aborts the whole import if it cannot find one user."""

from collections import Counter
from collections.abc import Iterator

from grader.courses.people.students import Student
from grader.courses.reports.exports.sheets import (
    HAS_LEFT,
    Doubt,
    Sheet,
    distinct_titles,
    grade,
    identifier,
    text,
)
from grader.courses.reports.gradebook import Gradebook

# What Moodle can match on, under Moodle's name for it.
MOODLE_KEYS = {"email": "Email address", "external_id": "ID number", "login": "Username"}

_HIGHEST_GRADE = 100  # unless the site's administrator has raised it


def moodle_sheet(book: Gradebook, key: str = "email") -> Sheet:
    ids = {student: identifier(_value(student, key)) for student in book.students}
    uses = Counter(ids.values())
    doubts = []
    for student in book.students:
        if not ids[student] or uses[ids[student]] > 1:
            fault = "is shared with another student" if ids[student] else "is missing or cannot be used"
            doubts.append(Doubt(student, f"“{MOODLE_KEYS[key]}” {fault}.", left_out=True))
            del ids[student]
        elif student.has_left:
            doubts.append(Doubt(student, HAS_LEFT, left_out=False))
        elif student.self_joined:
            doubts.append(
                Doubt(student, "Joined with the course's code, and is on no roster.", left_out=False)
            )
    notes = [
        f"“{column.title}” is given in percent, since Moodle refuses grades above 100."
        for column in book.shown
        if column.points > _HIGHEST_GRADE
    ]
    return Sheet(_rows(book, MOODLE_KEYS[key], ids), doubts, notes)


def _value(student: Student, key: str) -> str | None:
    """An address that an LMS gave comes before the one that the student signs in with here."""
    value: str | None = getattr(student, key)
    return (student.lms_email or value) if key == "email" else value


def _rows(book: Gradebook, key_name: str, ids: dict[Student, str]) -> Iterator[list[str]]:
    titles = [
        text(f"{title} (%)" if column.points > _HIGHEST_GRADE else title)
        for column, title in zip(book.shown, distinct_titles(book.shown, [key_name, "Name"]), strict=True)
    ]
    yield [key_name, "Name", *titles]
    for student, value in ids.items():
        grades = [grade(one.cell(student.id), min(one.points, _HIGHEST_GRADE)) for one in book.shown]
        yield [value, text(student.name), *grades]
