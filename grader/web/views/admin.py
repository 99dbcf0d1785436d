"""The administrator's pages: every account on the server."""

import json

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import FieldError
from grader.courses.integrations.grants import granted_by
from grader.courses.lifecycle.personal_data import erase_person, export_person
from grader.courses.people import administration, recovery
from grader.courses.people.accounts import is_unproven
from grader.courses.people.enrolments import enrolments_of, roles_of
from grader.courses.reports.paging import page_of_list
from grader.outboxes.mail import backlog_of, can_mail
from grader.store.tables.people import User
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_user, db, service
from grader.web.forms import Form, download
from grader.web.views.arguments import asked_page, row_or_404
from grader.web.views.replies import commit_and_redirect

blueprint = Blueprint("admin", __name__, url_prefix="/admin")


@blueprint.get("/")
@allow(Who.ADMIN)
def index() -> ResponseReturnValue:
    search = request.args.get("q", "").strip()
    page = page_of_list(administration.search_people(db(), search), asked_page())
    return render_template(
        "admin/index.html",
        people=administration.people_with_ids(db(), page.items),
        search=search,
        page=page,
        events=administration.recent_events(db()),
        can_mail=can_mail(service().settings),
        backlog=backlog_of(db()),
    )


@blueprint.route("/people/new", methods=["GET", "POST"])
@allow(Who.ADMIN)
def add() -> ResponseReturnValue:
    form, sent = Form(), request.form
    if request.method == "POST":
        with form:
            user = administration.add_course_creator(db(), sent["name"], sent["email"], current_user())
            message = f"Added {user.name}. Now make their password link."
            return commit_and_redirect(message, url_for(".person", number=user.id))
    return form.page("admin/add.html")


@blueprint.route("/people/<int:number>", methods=["GET", "POST"])
@allow(Who.ADMIN)
def person(number: int) -> ResponseReturnValue:
    user, actor, sent = row_or_404(User, number), current_user(), request.form
    form = _form_of(user)
    if request.method == "POST":
        with form:
            rights = {right: right in sent for right in ("is_admin", "may_create_courses")}
            administration.set_rights(db(), user, actor, **rights)
            administration.correct_account(db(), user, sent["name"], sent["email"], actor)
            onward = url_for(".person", number=number) if actor.is_admin else url_for("home.index")
            return commit_and_redirect("Saved.", onward)
    return _page(user, form)


@blueprint.post("/people/<int:number>/link")
@allow(Who.ADMIN)
def link(number: int) -> ResponseReturnValue:
    user = row_or_404(User, number)
    token = recovery.link_for_anyone(db(), user, current_user())
    db().commit()
    return _page(user, _form_of(user), link=absolute_url("passwords.choose", token=token))


@blueprint.post("/people/<int:number>/export")
@allow(Who.ADMIN)
def export(number: int) -> ResponseReturnValue:
    data = export_person(db(), row_or_404(User, number), current_user())
    db().commit()
    text = json.dumps(data, ensure_ascii=False, indent=2)
    return download(text.encode(errors="replace"), f"person-{number}.json", "application/json")


@blueprint.post("/people/<int:number>/erase")
@allow(Who.ADMIN)
def erase(number: int) -> ResponseReturnValue:
    user = row_or_404(User, number)
    form = _form_of(user)
    with form:
        if request.form["confirmation"].casefold().split() != user.name.casefold().split():
            raise FieldError("confirmation", "That is not this person’s name, so nothing was erased.")
        erase_person(db(), user, current_user())
        return commit_and_redirect("The person and all their data are erased.", url_for(".index"))
    return _page(user, form)


def _form_of(user: User) -> Form:
    return Form(name=user.name, email=user.email)


def _page(user: User, form: Form, link: str | None = None) -> ResponseReturnValue:
    roles, granted = roles_of(db(), user), granted_by(db(), user)
    grants = [(course, f"{course.title}: {grant}") for course, made in granted.items() for grant in made]
    return form.page(
        "admin/person.html",
        grants=[words for _, words in grants],
        grants_as_admin=[words for course, words in grants if roles.get(course.id) != "instructor"],
        person=user,
        is_unproven=is_unproven(user),
        enrolments=enrolments_of(db(), user),
        events=administration.recent_events(db(), user),
        link=link,
        lifetime=recovery.lifetime_for(user),
    )
