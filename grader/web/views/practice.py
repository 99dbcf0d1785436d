"""The practice pages: worked steps for any grammar, and the pumping game on any set. Nothing is graded."""

import re

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.courses.coursework.practice import (
    Solves,
    course_locking_practice,
    solved_by_game,
    solved_by_working,
)
from grader.exercises.practice import practise
from grader.exercises.pumping.practice import LARGEST_P, play_moves
from grader.formal.pumping.arguments import Lemma
from grader.notation.errors import NotationError
from grader.notation.sets.reading import read_set
from grader.web.access import Who, allow
from grader.web.context import current_course, current_enrolment, db, visit
from grader.web.navigation import tab
from grader.web.views.arguments import asked

blueprint = Blueprint("practice", __name__, url_prefix="/courses/<course>/practice")

_COUNT = re.compile("[0-9]{1,5}")


@blueprint.route("", methods=["GET", "POST"])
@allow(Who.MEMBER)
@tab("Practice", order=81, when=lambda: current_course().practice != "off")
def page() -> ResponseReturnValue:
    context = _access(solved_by_working)
    if request.method == "GET":
        return render_template("student/practice.html", **context)
    if not context["usable"]:
        return render_template("student/practice.html", **context), 403
    try:
        chapters = practise(request.form.get("answer", ""), request.form.get("word"))
    except NotationError as error:
        return render_template("student/practice.html", error=str(error), **context), 400
    return render_template("student/practice.html", chapters=chapters, **context)


@blueprint.get("/pumping")
@allow(Who.MEMBER)
def game() -> ResponseReturnValue:
    """The address holds every move, so the browser's Back button takes one back."""
    lemma: Lemma = "context-free" if asked("lemma") == "context-free" else "regular"
    text, word = asked("set"), asked("word")
    counts = [int(count) for count in request.args.getlist("i") if _COUNT.fullmatch(count)]
    context = _access(solved_by_game) | {"language": text, "lemma": lemma, "word": word, "counts": counts}
    if not (text and context["usable"]):
        return render_template("practice/pumping_game.html", **context), 403 if text else 200
    try:
        language = read_set(text)
    except NotationError as error:
        return render_template("practice/pumping_game.html", error=str(error), **context), 400
    position = play_moves(language, lemma, request.args.get("p", type=int), word, counts)
    return render_template(
        "practice/pumping_game.html", position=position, largest_p=LARGEST_P[lemma], **context
    )


def _access(solves: Solves) -> dict[str, object]:
    locked_by = course_locking_practice(db(), current_enrolment(), visit().received_at, solves)
    usable = locked_by is None or (visit().is_staff and locked_by.id == current_course().id)
    return {"usable": usable, "open_to_students": locked_by is None, "locked_by": locked_by}
