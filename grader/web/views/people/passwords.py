"""First passwords for a whole class: links sent by mail, or downloaded as a sheet."""

from flask import abort, url_for
from flask.typing import ResponseReturnValue

from grader.courses.people.invitations import invite_everyone
from grader.courses.people.recovery import first_links
from grader.courses.reports.exports.sheets import Sheet, text
from grader.exercises.wording import counted
from grader.outboxes.mail import can_mail
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_course, current_user, db, service
from grader.web.forms import download
from grader.web.views.people.base import blueprint
from grader.web.views.replies import commit_and_redirect

_NO_LINK = "This person has a course or role that you do not manage. An administrator can make their link."


@blueprint.post("/links")
@allow(Who.INSTRUCTOR)
def sheet_of_links() -> ResponseReturnValue:
    course = current_course()
    rows = [["Name", "E-mail", "Student number", "Login", "Link", "Note"]]
    for enrolment, token in first_links(db(), course, current_user()).items():
        who = map(text, (enrolment.user.name, enrolment.user.email, enrolment.external_id, enrolment.login))
        rows.append(
            [*who, *([absolute_url("passwords.choose", token=token), ""] if token else ["", _NO_LINK])]
        )
    db().commit()
    return download(Sheet(rows).as_csv().encode("utf-8-sig"), f"{course.slug}-password-links.csv", "text/csv")


@blueprint.post("/invite")
@allow(Who.INSTRUCTOR)
def invite() -> ResponseReturnValue:
    if not can_mail(service().settings):
        abort(400, "This server is not set up to send mail.")
    number = invite_everyone(db(), current_course(), current_user())
    message = f"Sending {counted(number, 'mail')}. You can leave this page."
    return commit_and_redirect(message, url_for(".index"))
