"""The file that Canvas's gradebook imports. It finds a student by ID, SIS id, login and then name."""

import re
from collections import Counter
from collections.abc import Iterator

from grader.courses.people.searching import folded
from grader.courses.people.students import Student
from grader.courses.points import number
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

_HEADER = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
_ALSO_ABOUT_STUDENTS = ["LastName", "FirstName", "Integration ID", "Root Account"]
# Canvas takes a column with such words for one of its own totals, and drops it.
_RESERVED = re.compile(r"(Current|Final|Override) (Score|Points|Grade|Status)")
# And it takes a closing number in brackets for the id of an assignment.
_LIKE_AN_ID = re.compile(r"\((\d+)\)\s*$")


def canvas_sheet(book: Gradebook) -> Sheet:
    namesakes = Counter(folded(student.name) for student in book.students)
    doubts = [_doubt(one, namesakes[folded(one.name)] > 1) for one in book.students if not any(_ids(one))]
    doubts += [
        Doubt(one, HAS_LEFT, left_out=False) for one in book.students if one.has_left and any(_ids(one))
    ]
    left_out = {doubt.student for doubt in doubts if doubt.left_out}
    titles = [
        text(_LIKE_AN_ID.sub(r"[\1]", _RESERVED.sub(r"\1-\2", title)))
        for title in distinct_titles(book.shown, _HEADER + _ALSO_ABOUT_STUDENTS)
    ]
    notes = [
        f"“{column.title}” is called “{title}” in the file, so that Canvas does not misread it."
        for column, title in zip(book.shown, titles, strict=True)
        if title != column.title
    ]
    return Sheet(_rows(book, titles, left_out), doubts, notes)


def _ids(student: Student) -> list[str]:
    return [identifier(student.lms_id), identifier(student.external_id), identifier(student.login)]


def _doubt(student: Student, has_namesake: bool) -> Doubt:
    if has_namesake:
        return Doubt(student, "No Canvas id, and another student has the same name.", left_out=True)
    return Doubt(student, "No Canvas id: Canvas will try the e-mail address and the name.", left_out=False)


def _rows(book: Gradebook, titles: list[str], left_out: set[Student]) -> Iterator[list[str]]:
    yield [*_HEADER, *titles]
    yield ["    Points Possible", "", "", "", "", *(number(column.points) for column in book.shown)]
    for student in book.students:
        if student not in left_out:
            canvas_id, sis_id, login = _ids(student)
            grades = [grade(column.cell(student.id), column.points) for column in book.shown]
            login = login or identifier(student.lms_email or student.email)
            yield [text(student.name), canvas_id, sis_id, login, text(student.section), *grades]
