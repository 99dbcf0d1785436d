"""A student's homework: its sheet, and the sheet as it is printed."""

import time
from collections.abc import Callable

from flask import Blueprint, abort, get_template_attribute, render_template, request

from grader.courses.coursework.homework import find_homework
from grader.courses.coursework.own_homework import HomeworkStanding, standing_on_homework
from grader.courses.coursework.own_work import Standing
from grader.courses.coursework.solutions import solution_for
from grader.courses.errors import RefusalError
from grader.courses.grades.variants import variant_for
from grader.exercises.loading import parse_assignment
from grader.web.access import Who, allow
from grader.web.context import current_course, current_enrolment, db, visit
from grader.web.drawing.allowance import allowance
from grader.web.drawing.prose import markdown
from grader.web.views.arguments import asked

blueprint = Blueprint("homework", __name__, url_prefix="/courses/<course>/homework")

# A request begins no further problem after this long. A large solution is waited for, and costs no CPU here.
CPU_SECONDS, WALL_SECONDS = 0.25, 3


@blueprint.get("/<slug>")
@allow(Who.MEMBER)
def sheet(slug: str) -> str:
    return render_template("student/sheet.html", sheet=_sheet_or_404(slug))


@blueprint.get("/<slug>/print")
@allow(Who.MEMBER)
def printable(slug: str) -> str:
    """The problems from the number `from` on, as many as one request has room for. print.js adds the rest."""
    sheet, solutions = _sheet_or_404(slug), asked("solutions")
    has_solutions = any(map(_shows_solution, sheet.standings))
    if solutions and not has_solutions:
        abort(404, "The solutions are not open to you yet.")
    first = request.args.get("from", 0, type=int)
    numbers = [number for number in sheet.problems if number >= first]
    macro = get_template_attribute("student/printed_problem.html", "printed_problem")
    is_spent = _start_clock()
    introduction = "" if first else markdown(sheet.homework.introduction)
    drawn: list[str] = []
    for number in numbers:
        # Every reply brings something, and nothing that may have been cut short to fit beside the rest.
        is_alone = not (introduction or drawn)
        if is_spent() and not is_alone:
            break
        html = _draw(macro, number, sheet, solutions)
        if allowance().is_crowded and not is_alone:
            break
        drawn.append(html)
    return render_template(
        "student/print.html",
        sheet=sheet,
        solutions=solutions,
        has_solutions=has_solutions,
        drawn=drawn,
        introduction=introduction,
        is_continued=bool(first),
        remaining=numbers[len(drawn) :],
    )


def _sheet_or_404(slug: str) -> HomeworkStanding:
    homework, here = find_homework(db(), current_course(), slug) or abort(404), visit()
    found = standing_on_homework(
        db(), homework, current_enrolment(), here.received_at, for_staff=here.is_staff
    )
    if found is None and here.is_staff:
        abort(404, "This homework has no problem to show yet.")
    return found or abort(404)


def _shows_solution(standing: Standing) -> bool:
    return standing.solution_shown or visit().is_staff


def _start_clock() -> Callable[[], bool]:
    """Returns a test of whether the request's time is spent."""
    cpu_limit, wall_limit = time.thread_time() + CPU_SECONDS, time.monotonic() + WALL_SECONDS
    return lambda: time.thread_time() > cpu_limit or time.monotonic() > wall_limit


def _draw(macro: Callable[..., str], number: int, sheet: HomeworkStanding, solutions: str) -> str:
    standing = sheet.problems[number]
    assignment, enrolment = standing.assignment, current_enrolment()
    task = variant_for(db(), assignment, enrolment).task()
    worked, lacking = None, ""
    if solutions and not _shows_solution(standing):
        lacking = "Its solution is not open to you yet."
    elif solutions:
        try:
            worked = solution_for(db(), assignment, enrolment)
            lacking = "" if worked else "It has no worked solution."
        except RefusalError as refusal:
            lacking = f"Its solution could not be worked out. {refusal}"
    is_personal = parse_assignment(assignment.source).is_personal
    return macro(sheet, number, task, is_personal, worked, solutions != "answers", lacking)
