"""One member of a course."""

from flask import abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.people import members, recovery
from grader.courses.people.enrolments import ROLE_NAMES
from grader.store.tables.people import Enrolment
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.views.people.base import blueprint


@blueprint.get("/<int:number>")
@allow(Who.STAFF)
def person(number: int) -> ResponseReturnValue:
    member = _member(number)
    return _page(member, _form_of(member))


@blueprint.post("/<int:number>")
@allow(Who.INSTRUCTOR)
def change(number: int) -> ResponseReturnValue:
    member, actor = _member(number), current_user()
    form = _form_of(member)
    with form:
        match chosen("step", ["save", "remove", "restore"]):
            case "save":
                members.correct_member(db(), member, request.form, actor)
                members.change_role(db(), member, chosen("role", list(ROLE_NAMES)), actor)
                message = "Saved."
            case "remove":
                members.remove_member(db(), member, actor)
                message = f"Removed {member.user.name}. Their work is kept."
            case _:
                members.restore_member(db(), member, actor)
                message = f"{member.user.name} is back in the course."
        db().commit()
        flash(message, "success")
        # Someone who has changed their own place may no longer be let in here.
        return redirect(
            url_for("home.index") if member.user is actor else url_for(".person", number=number), 303
        )
    return _page(member, form)


@blueprint.post("/<int:number>/link")
@allow(Who.STAFF)
def link(number: int) -> ResponseReturnValue:
    member = _member(number)
    form = _form_of(member)
    with form:
        token = recovery.link_for_member(db(), member, current_user())
        db().commit()
        return _page(member, form, link=absolute_url("passwords.choose", token=token))
    return _page(member, form)


def _member(number: int) -> Enrolment:
    found = db().get(Enrolment, number)
    return found if found and found.course_id == current_course().id else abort(404)


def _form_of(member: Enrolment) -> Form:
    details = {key: getattr(member, key) for key in members.DETAILS}
    return Form(name=member.user.name, email=member.user.email, role=member.role, **details)


def _page(member: Enrolment, form: Form, link: str | None = None) -> ResponseReturnValue:
    return form.page(
        "people/person.html",
        member=member,
        details=members.DETAILS,
        in_care=bool(recovery.in_care_of(db(), current_user(), [member.user])),
        link=link,
        lifetime=recovery.lifetime_for(member.user),
    )
