"""The list of a course's people, and adding one."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.lifecycle.merging import merge_placeholder
from grader.courses.people.duplicates import likely_duplicates
from grader.courses.people.enrolment_changes import add_enrolment
from grader.courses.people.enrolments import ROLE_NAMES
from grader.courses.people.invitations import request_mail
from grader.courses.people.listing import list_enrolments
from grader.courses.people.place_requests import requested_places
from grader.courses.reports.paging import page_of_list
from grader.outboxes.mail import backlog_of, can_mail
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db, service
from grader.web.forms import Form, chosen
from grader.web.navigation import tab
from grader.web.views.arguments import asked_page
from grader.web.views.people.base import blueprint
from grader.web.views.replies import commit_and_redirect


@blueprint.get("/")
@allow(Who.STAFF)
@tab("People", order=50)
def index() -> ResponseReturnValue:
    everyone = list_enrolments(db(), current_course())
    present = [one for one in everyone if one.active]
    requested = requested_places(db(), current_course())
    groups = {
        "students": [one for one in present if one.role == "student"],
        "staff": [one for one in present if one.role != "student"],
        "waiting": [one for one in present if one.needs_password],
        "asking": [one for one in present if one.id in requested],
        "removed": [one for one in everyone if not one.active],
    }
    search = request.args.get("q", "").strip()
    wanted = request.args.get("show", "")
    group = None if search else wanted if wanted in groups else "students"
    found = groups[group] if group else [one for one in everyone if one.matches(search)]
    return render_template(
        "people/index.html",
        sizes={name: len(listed) for name, listed in groups.items()},
        group=group,
        search=search,
        page=page_of_list(found, asked_page()),
        duplicates=len(likely_duplicates(db(), current_course())),
        backlog=backlog_of(db(), current_course()),
    )


@blueprint.route("/add", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def add() -> ResponseReturnValue:
    form, sent, course = Form(role="student"), request.form, current_course()
    if request.method == "POST":
        with form:
            role, vouched = chosen("role", list(ROLE_NAMES)), "vouched" in sent
            added = add_enrolment(
                db(), course, current_user(), sent["email"], sent["name"], role, vouched=vouched
            )
            merge_placeholder(db(), added, current_user())
            mailed = can_mail(service().settings) and added.user.password_hash is None
            if mailed:
                request_mail(db(), "invitation", sent["email"], course)
            message = f"Added {added.user.name}.{' A password link is being mailed.' if mailed else ''}"
            return commit_and_redirect(message, url_for(".person", number=added.id))
    return form.page("people/add.html")
