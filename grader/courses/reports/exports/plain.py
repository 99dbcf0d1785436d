"""The gradebook for a spreadsheet or a script."""

from collections.abc import Iterator

from sqlalchemy.orm import Session

from grader.courses.points import number
from grader.courses.reports.exports.sheets import Sheet, distinct_titles, grade, text
from grader.courses.reports.gradebook import Gradebook, gradebook_of
from grader.store.tables.people import Course

_BEFORE = ["Name", "E-mail", "External id", "Section"]
_AFTER = ["Total", "Pending"]


def gradebook_csv(
    session: Session, course: Course, *, by_homework: bool = False, leavers: bool = False
) -> str:
    book = gradebook_of(session, course, by_homework=by_homework, leavers=leavers)
    return plain_sheet(book, leavers=leavers).as_csv()


def plain_sheet(book: Gradebook, *, leavers: bool = False) -> Sheet:
    """With `leavers`, a last column says who has left the course."""
    return Sheet(_rows(book, leavers))


def _rows(book: Gradebook, leavers: bool) -> Iterator[list[str]]:
    after = [*_AFTER, "Left"] if leavers else _AFTER
    yield [*_BEFORE, *map(text, distinct_titles(book.shown, _BEFORE + after)), *after]
    for student in book.students:
        cells = book.row(student.id)
        grades = [grade(cell, column.points) for cell, column in zip(cells, book.shown, strict=True)]
        pending = sum(not cell.is_settled for cell in cells)
        # A total would count each pending grade as zero.
        total = "" if pending else number(book.total(student.id))
        person = (student.name, student.email, student.external_id, student.section)
        left = ["yes" if student.has_left else ""] if leavers else []
        yield [*map(text, person), *grades, total, str(pending), *left]
