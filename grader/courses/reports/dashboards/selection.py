"""Searching, filtering and sorting a gradebook."""

import re
from dataclasses import dataclass, replace

from grader.courses.people.searching import folded
from grader.courses.people.students import Student
from grader.courses.reports.columns import Column
from grader.courses.reports.gradebook import Gradebook


@dataclass(frozen=True)
class Selection:
    search: str = ""
    section: str = ""
    assignment: str = ""  # a slug; empty for all
    homework: str = ""  # the same
    state: str = ""
    without: str = ""  # the e-mail addresses or ids of students to leave out
    sort: str = "name"  # or "section", "total", or a column's `sort_key`
    descending: bool = False


def select_from(book: Gradebook, selection: Selection) -> Gradebook:
    columns = [one for one in book.columns if selection.assignment in ("", one.assignment.slug)]
    if selection.homework:
        columns = [one for one in columns if one.homework and one.homework.slug == selection.homework]
    unwanted = set(re.findall(r"[^\s,;]+", selection.without.lower()))
    students = [
        student
        for student in book.students
        if selection.section in ("", student.section)
        and (not selection.search or student.matches(selection.search))
        and unwanted.isdisjoint(student.ids)
        and _is_in_state(student, columns, selection.state)
    ]
    chosen = Gradebook(students, columns, book.by_homework and not selection.assignment)
    return replace(chosen, students=_sorted(chosen, selection))


def _is_in_state(student: Student, columns: list[Column], state: str) -> bool:
    """Whether the student matches the state: in all columns for "not-started", in any for the others."""
    states = (column.cell(student.id).state == state for column in columns)
    return not state or (all(states) if state == "not-started" else any(states))


def _sorted(book: Gradebook, selection: Selection) -> list[Student]:
    """The students in the selected order. Ties stay sorted by name."""
    column = next((one for one in book.shown if selection.sort == one.sort_key), None)

    def key(student: Student) -> tuple[float, str]:
        if column:
            score = column.cell(student.id).score
            return -1 if score is None else score, ""
        if selection.sort == "total":
            return book.total(student.id), ""
        return 0, folded((student.section or "") if selection.sort == "section" else student.name)

    return sorted(book.students, key=key, reverse=selection.descending)
