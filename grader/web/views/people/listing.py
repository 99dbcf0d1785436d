"""The list of a course's people, and adding one."""

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.people.enrolments import ROLE_NAMES
from grader.courses.people.invitations import backlog_of, can_mail, queue_mail
from grader.courses.people.members import add_member, members_of
from grader.courses.reports.dashboards.paging import page_of_list
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db, service
from grader.web.forms import Form, chosen
from grader.web.navigation import tab
from grader.web.views.people.base import blueprint


@blueprint.get("/")
@allow(Who.STAFF)
@tab("People", order=50)
def index() -> ResponseReturnValue:
    everyone = members_of(db(), current_course())
    present = [member for member in everyone if member.active]
    groups = {
        "students": [member for member in present if member.role == "student"],
        "staff": [member for member in present if member.role != "student"],
        "waiting": [member for member in present if member.needs_password],
        "removed": [member for member in everyone if not member.active],
    }
    search = request.args.get("q", "").strip()
    wanted = request.args.get("show", "")
    group = None if search else wanted if wanted in groups else "students"
    found = groups[group] if group else [member for member in everyone if member.matches(search)]
    return render_template(
        "people/index.html",
        sizes={name: len(members) for name, members in groups.items()},
        group=group,
        search=search,
        page=page_of_list(found, request.args.get("page", 1, type=int)),
        backlog=backlog_of(db(), current_course()),
    )


@blueprint.route("/add", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def add() -> ResponseReturnValue:
    form, sent, course = Form(role="student"), request.form, current_course()
    if request.method == "POST":
        with form:
            role, vouched = chosen("role", list(ROLE_NAMES)), "vouched" in sent
            added = add_member(
                db(), course, current_user(), sent["email"], sent["name"], role, vouched=vouched
            )
            mailed = can_mail(service().settings) and added.user.password_hash is None
            if mailed:
                queue_mail(db(), "invitation", sent["email"], course)
            db().commit()
            flash(
                f"Added {added.user.name}.{' A password link is being mailed.' if mailed else ''}", "success"
            )
            return redirect(url_for(".person", number=added.id), 303)
    return form.page("people/add.html")
