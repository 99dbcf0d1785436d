"""A homework's parts: adding them, ordering them and taking them out."""

from flask import abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import arranging, parts
from grader.courses.coursework.authoring.ready_homework import add_exercises, ready_homeworks
from grader.courses.coursework.homework import parts_of
from grader.courses.errors import RefusalError
from grader.exercises.wording import counted
from grader.web.access import Who, allow
from grader.web.context import current_user, db
from grader.web.forms import Form, chosen
from grader.web.views.counting_twice import warn_of_counting_twice
from grader.web.views.manage.base import MOVES, blueprint, homework_or_404, list_url
from grader.web.views.replies import commit_and_redirect


@blueprint.route("/homework/<slug>/add", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def add_parts(slug: str) -> ResponseReturnValue:
    """Add the ticked ones of the course's `own` assignments, and of the library's `exercise`s."""
    homework, form, sent = homework_or_404(slug), Form(), request.form
    assignments = assignments_of(db(), homework.course)
    others = [one for one in assignments if one.homework is not homework]
    if request.method == "POST":
        with form:
            own = [one for one in others if one.slug in sent.getlist("own")]
            hidden = sum(one.published for one in own if not homework.published)
            parts.put_in(db(), homework, own, current_user(), keep_terms="keep_terms" in sent)
            new = add_exercises(
                db(), homework, sent.getlist("exercise"), current_user(), publish="publish" in sent
            )
            if not (own or new):
                raise RefusalError("Tick some assignments that are not in this homework yet.")
            warn_of_counting_twice(homework.course, own)
            if hidden:
                flash(f"Until you publish the homework, students no longer see {hidden} of these.", "warning")
            return commit_and_redirect(
                f"Added {counted(len(own) + len(new), 'assignment')}.", list_url(homework)
            )
    present = {one.slug for one in assignments}
    shelves = [
        (ready.title, missing)
        for ready in ready_homeworks().values()
        if (missing := [entry for entry in ready.entries if entry.slug not in present])
    ]
    return form.page("manage/homework_add.html", homework=homework, others=others, shelves=shelves)


@blueprint.post("/homework/<slug>/parts")
@allow(Who.INSTRUCTOR)
def arrange_part(slug: str) -> ResponseReturnValue:
    homework, action = homework_or_404(slug), chosen("action", [*MOVES, "take-out", "follow", "publish"])
    named = (one for one in parts_of(db(), homework) if one.slug == request.values["part"])
    part = next(named, None) or abort(404)
    if action in MOVES:
        arranging.move(db(), homework.course, [part.slug], MOVES[action])
        db().commit()
        return redirect(url_for(".homework", slug=slug, moved=f"{action}-{part.id}"), 303)
    with Form():
        if action == "take-out":
            parts.take_out(db(), homework, [part], current_user())
            message = f"“{part.title}” now stands alone, with the dates and the work that it had."
        elif action == "follow":
            parts.follow_homework(db(), part, current_user())
            message = f"“{part.title}” now has the homework’s terms."
        else:
            arranging.set_published(db(), part, True, current_user())
            message = f"Published “{part.title}”."
        return commit_and_redirect(message, list_url(homework))
    return redirect(list_url(homework), 303)
