"""One person's enrolment: their details, role and password link."""

from flask import request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.people import enrolment_changes, recovery
from grader.courses.people.enrolments import ROLE_NAMES
from grader.store.tables.people import Enrolment
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.views.arguments import row_or_404
from grader.web.views.people.base import blueprint
from grader.web.views.replies import commit_and_redirect


@blueprint.get("/<int:number>")
@allow(Who.STAFF)
def person(number: int) -> ResponseReturnValue:
    enrolment = row_or_404(Enrolment, number, course_id=current_course().id)
    return _page(enrolment, _form_of(enrolment))


@blueprint.post("/<int:number>")
@allow(Who.INSTRUCTOR)
def change(number: int) -> ResponseReturnValue:
    enrolment, actor = row_or_404(Enrolment, number, course_id=current_course().id), current_user()
    form = _form_of(enrolment)
    with form:
        match chosen("step", ["save", "remove", "restore"]):
            case "save":
                enrolment_changes.correct_enrolment(db(), enrolment, request.form, actor)
                enrolment_changes.change_role(db(), enrolment, chosen("role", list(ROLE_NAMES)), actor)
                message = "Saved."
            case "remove":
                enrolment_changes.remove_enrolment(db(), enrolment, actor)
                message = f"Removed {enrolment.user.name}. Their work is kept."
            case _:
                enrolment_changes.restore_enrolment(db(), enrolment, actor)
                message = f"{enrolment.user.name} is back in the course."
        # Someone who changed their own enrolment may have lost access to this page.
        onward = url_for("home.index") if enrolment.user is actor else url_for(".person", number=number)
        return commit_and_redirect(message, onward)
    return _page(enrolment, form)


@blueprint.post("/<int:number>/link")
@allow(Who.STAFF)
def link(number: int) -> ResponseReturnValue:
    enrolment = row_or_404(Enrolment, number, course_id=current_course().id)
    form = _form_of(enrolment)
    with form:
        token = recovery.link_for_enrolment(db(), enrolment, current_user())
        db().commit()
        return _page(enrolment, form, link=absolute_url("passwords.choose", token=token))
    return _page(enrolment, form)


def _form_of(enrolment: Enrolment) -> Form:
    details = {key: getattr(enrolment, key) for key in enrolment_changes.DETAILS}
    return Form(name=enrolment.user.name, email=enrolment.user.email, role=enrolment.role, **details)


def _page(enrolment: Enrolment, form: Form, link: str | None = None) -> ResponseReturnValue:
    return form.page(
        "people/person.html",
        enrolment=enrolment,
        details=enrolment_changes.DETAILS,
        may_manage=bool(recovery.accounts_managed_by(db(), current_user(), [enrolment.user])),
        link=link,
        lifetime=recovery.lifetime_for(enrolment.user),
    )
