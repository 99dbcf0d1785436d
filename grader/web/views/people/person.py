"""One person's enrolment: their details, role and password link."""

from flask import request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.integrations.grants import granted_by
from grader.courses.lifecycle.merging import merge_placeholder
from grader.courses.people import enrolment_changes, recovery
from grader.courses.people.accounts import is_address_in_doubt
from grader.courses.people.enrolments import ROLE_NAMES, other_accounts_of
from grader.courses.people.named_students import other_ids_of
from grader.courses.people.place_requests import confirm_request, requested_places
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
    enrolment = _enrolment(number)
    return _page(enrolment, _form_of(enrolment))


@blueprint.post("/<int:number>")
@allow(Who.INSTRUCTOR)
def change(number: int) -> ResponseReturnValue:
    enrolment, actor = _enrolment(number), current_user()
    form = _form_of(enrolment)
    with form:
        match chosen("step", ["save", "remove", "restore", "confirm-address", "part"]):
            case "save":
                enrolment_changes.correct_enrolment(db(), enrolment, request.form, actor)
                enrolment_changes.change_role(db(), enrolment, chosen("role", list(ROLE_NAMES)), actor)
                message = "Saved."
            case "remove":
                enrolment_changes.remove_enrolment(db(), enrolment, actor)
                message = f"Removed {enrolment.user.name}. Their work is kept."
            case "confirm-address":
                enrolment_changes.confirm_address(db(), enrolment, actor)
                message = "The address is confirmed."
            case "part":
                enrolment_changes.forget_other_accounts(db(), enrolment, actor)
                message = "The other accounts and IDs no longer lead to this student."
            case _:
                enrolment_changes.restore_enrolment(db(), enrolment, actor)
                message = f"{enrolment.user.name} is back in the course."
        merge_placeholder(db(), enrolment, actor)
        # Someone who changed their own enrolment may have lost access to this page.
        onward = url_for("home.index") if enrolment.user is actor else url_for(".person", number=number)
        return commit_and_redirect(message, onward)
    return _page(enrolment, form)


@blueprint.post("/<int:number>/link")
@allow(Who.STAFF)
def link(number: int) -> ResponseReturnValue:
    enrolment = _enrolment(number)
    form = _form_of(enrolment)
    with form:
        token = recovery.link_for_enrolment(db(), enrolment, current_user())
        db().commit()
        return _page(enrolment, form, link=absolute_url("passwords.choose", token=token))
    return _page(enrolment, form)


@blueprint.post("/<int:number>/confirm")
@allow(Who.STAFF)
def confirm_place(number: int) -> ResponseReturnValue:
    enrolment = _enrolment(number)
    form = _form_of(enrolment)
    with form:
        confirm_request(db(), enrolment, request.form["code"], current_user())
        return commit_and_redirect(
            f"{enrolment.user.name} can now come in.", url_for(".person", number=number)
        )
    return _page(enrolment, form)


def _enrolment(number: int) -> Enrolment:
    return row_or_404(Enrolment, number, course_id=current_course().id, is_visit=False)


def _form_of(enrolment: Enrolment) -> Form:
    details = {key: getattr(enrolment, key) for key in enrolment_changes.DETAILS}
    return Form(name=enrolment.user.name, email=enrolment.user.email, role=enrolment.role, **details)


def _page(enrolment: Enrolment, form: Form, link: str | None = None) -> ResponseReturnValue:
    return form.page(
        "people/person.html",
        enrolment=enrolment,
        details=enrolment_changes.DETAILS,
        may_manage=bool(recovery.accounts_managed_by(db(), current_user(), [enrolment.user])),
        may_link=bool(recovery.accounts_to_hand_over(db(), current_user(), [enrolment.user])),
        is_requested=enrolment.id in requested_places(db(), enrolment.course),
        is_in_doubt=is_address_in_doubt(enrolment),
        other_accounts=other_accounts_of(db(), enrolment),
        other_ids=other_ids_of(db(), enrolment),
        grants=[] if enrolment.user.is_admin else granted_by(db(), enrolment.user).get(enrolment.course, []),
        link=link,
        lifetime=recovery.lifetime_for(enrolment.user),
    )
