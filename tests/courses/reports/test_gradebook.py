from datetime import timedelta

from grader.courses.grades.adjustments import grant_allowance
from grader.courses.reports.dashboards import attention
from grader.courses.reports.dashboards.selection import Selection, select_from
from grader.courses.reports.gradebook import gradebook_of
from grader.store.tables.base import now
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.databases import on_both_databases


def worked(classroom, task, name, *answers):
    student = classroom.person(name=name)
    for answer in answers:
        classroom.graded(task, student, answer)
    return student


@on_both_databases
def test_who_is_solved_stuck_or_has_not_started(classroom, session):
    due = now() - timedelta(hours=1)
    task = classroom.assignment(attempts=2, due=due, closes=due + timedelta(days=1), late_penalty=10)
    staff = classroom.person("instructor").user
    worked(classroom, task, "late but right", WRONG, RIGHT)
    worked(classroom, task, "trying", WRONG)
    worked(classroom, task, "out of attempts", WRONG, WRONG)
    worked(classroom, task, "cannot be read", *[UNREADABLE] * 3)
    for name, answers in (("given more", [WRONG, WRONG]), ("only given more", [])):
        student = worked(classroom, task, name, *answers)
        grant_allowance(session, task, student, due=None, extra_attempts=1, actor=staff)
    session.commit()

    book = gradebook_of(session, classroom.course)
    assert {student.name: book.row(student.id)[0].state for student in book.students} == {
        "late but right": "solved",
        "trying": "working",
        "out of attempts": "stuck",
        "cannot be read": "stuck",
        "given more": "working",
        "only given more": "not-started",
    }
    stuck = attention.stuck_students(book, now())
    assert [one.student.name for one in stuck] == ["out of attempts", "cannot be read"]
    assert attention.stuck_students(book, now() + timedelta(days=2)) == []
    assert [student.name for student in attention.idle_students(book)] == ["only given more"]
    assert [len(attention.due_soon(book, due - timedelta(days=days))) for days in (-1, 1, 8)] == [0, 1, 0]


def test_searching_filtering_and_sorting(classroom, session):
    task, other = classroom.assignment(), classroom.assignment("other", points=100)
    worked(classroom, task, "Émile Zed", RIGHT).section = "B"
    worked(classroom, task, "ada 100%", WRONG).external_id = "X-42"
    worked(classroom, other, "Fay", RIGHT).section = "A"
    session.commit()
    book = gradebook_of(session, classroom.course)

    def initials(**selection):
        return "".join(student.name[0] for student in select_from(book, Selection(**selection)).students)

    assert [initials(), initials(descending=True), initials(sort="section")] == ["aÉF", "FÉa", "aFÉ"]
    assert [initials(sort="total", descending=True), initials(sort="a:cnf")] == ["FÉa", "FaÉ"]
    assert [initials(search=text) for text in ("zed, EMILE", "%", "x-42", "nobody")] == ["É", "a", "a", ""]
    assert [initials(section="A"), initials(without="x-42, other")] == ["F", "ÉF"]
    assert [initials(state="not-started"), initials(state="not-started", assignment="cnf")] == ["", "F"]
