"""What the overview points out: students who are stuck or have not started, and what is due soon."""

from datetime import datetime, timedelta
from typing import NamedTuple

from grader.courses.people.students import Student
from grader.courses.reports.columns import Cell, Column
from grader.courses.reports.dashboards.selection import Selection, select_from
from grader.courses.reports.gradebook import Gradebook

_SOON = timedelta(days=7)


class Stuck(NamedTuple):
    student: Student
    column: Column
    cell: Cell


def stuck_students(book: Gradebook, moment: datetime) -> list[Stuck]:
    """Students stuck on an open assignment, most attempts first. Each appears once, with their worst."""
    students = {student.id: student for student in book.students}
    worst: dict[int, Stuck] = {}
    for column in book.columns:
        if not column.terms.has_closed(moment):
            for student_id, cell in column.cells.items():
                if cell.state != "stuck":
                    continue
                if student_id not in worst or cell.attempts > worst[student_id].cell.attempts:
                    worst[student_id] = Stuck(students[student_id], column, cell)
    return sorted(worst.values(), key=lambda stuck: (-stuck.cell.attempts, stuck.student.name))


def idle_students(book: Gradebook) -> list[Student]:
    """The students who have submitted nothing at all."""
    return select_from(book, Selection(state="not-started")).students


def due_soon(book: Gradebook, moment: datetime) -> list[Column]:
    coming = [one for one in book.columns if one.terms.due and moment <= one.terms.due <= moment + _SOON]
    return sorted(coming, key=lambda column: column.terms.due or moment)
