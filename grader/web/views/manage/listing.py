"""The instructor's list of homework and assignments: publishing, ordering, exporting and deleting them."""

from collections import defaultdict

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import arranging
from grader.courses.coursework.authoring.exchange import as_zip
from grader.courses.coursework.homework import homeworks_of
from grader.courses.grades.terms import StudentTerms, homework_terms, own_terms, terms_of
from grader.courses.people.students import has_students
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db, visit
from grader.web.forms import Form, chosen, download
from grader.web.navigation import tab
from grader.web.stale_forms.version import has_version
from grader.web.views.manage.base import MOVES, blueprint, list_url

_SWITCHES = {
    "publish": (arranging.set_published, True, "Published {}."),
    "unpublish": (arranging.set_published, False, "Hid {} from students. Their work is kept."),
    "release": (arranging.set_solution_released, True, "Released the solution of {}."),
    "withhold": (arranging.set_solution_released, False, "Hid the solution of {}."),
}
_FORMS = {"dates": ".dates", "homework": ".new_homework"}


@blueprint.get("/")
@allow(Who.INSTRUCTOR)
@tab("Assignments", order=40)
def index() -> ResponseReturnValue:
    course, parts = current_course(), defaultdict(list)
    assignments = assignments_of(db(), course)
    for one in assignments:
        parts[one.homework].append((one, terms_of(one), own_terms(one)))
    return render_template(
        "manage/index.html",
        homeworks=[(one, homework_terms(one), parts[one]) for one in homeworks_of(db(), course)],
        listed=parts[None],
        has_published=any(one.published for one in assignments),
        started=arranging.students_started(db(), course),
        has_students=has_students(db(), course),
    )


@blueprint.post("/arrange")
@allow(Who.INSTRUCTOR)
def arrange() -> ResponseReturnValue:
    """Acts on the ticked assignments, or on the one in the address."""
    course, action = current_course(), chosen("action", [*_SWITCHES, *MOVES, "export", *_FORMS])
    slugs = request.args.getlist("slug") or request.form.getlist("slug")
    picked = [assignment for assignment in assignments_of(db(), course) if assignment.slug in slugs]
    if not picked:
        flash("Tick some assignments first.", "warning")
    elif action == "export":
        return download(as_zip(picked), f"{course.slug}-assignments.zip", "application/zip")
    elif action in _FORMS:
        return redirect(url_for(_FORMS[action], slug=[assignment.slug for assignment in picked]), 303)
    elif action == "release" and (unclosed := unclosed_to_ask_about(picked)):
        again = url_for(".arrange", action=action, slug=[assignment.slug for assignment in picked])
        return render_template(
            "manage/release.html", picked=picked, unclosed=unclosed, again=again, homework=picked[0].homework
        )
    elif action in MOVES:
        arranging.move(db(), course, slugs, MOVES[action])
        db().commit()
        return redirect(
            url_for(
                ".index",
                moved=f"{action}-{picked[0].id}",
                _anchor=f"row-{picked[0].id}" if action in ("top", "bottom") else None,
            ),
            303,
        )
    else:
        switch, state, message = _SWITCHES[action]
        with Form():
            for assignment in picked:
                switch(db(), assignment, state, current_user())
            db().commit()
            what = f"“{picked[0].title}”" if len(picked) == 1 else counted(len(picked), "assignment")
            flash(message.format(what), "success")
    return redirect(list_url(picked[0].homework if picked else None), 303)


def unclosed_to_ask_about(picked: list[CourseAssignment]) -> list[tuple[CourseAssignment, StudentTerms]]:
    """Those with a hidden solution that have not closed. Nobody is asked twice, nor is a program."""
    if "confirmed" in request.form or not has_version():
        return []
    hidden = [(one, terms_of(one)) for one in picked if not one.solution_released]
    return [(one, terms) for one, terms in hidden if not terms.has_closed(visit().received_at)]


@blueprint.post("/delete/<slug>")
@allow(Who.INSTRUCTOR)
def delete(slug: str) -> ResponseReturnValue:
    assignment = assignment_or_404(slug)
    back = list_url(assignment.homework)
    with Form():
        arranging.delete_assignment(db(), assignment, current_user())
        db().commit()
        flash(f"Deleted “{assignment.title}”.", "success")
    return redirect(back, 303)
