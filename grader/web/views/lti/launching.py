"""A click in the LMS: the login, the launch, and the key set that platforms check us with."""

from flask import flash, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.grades.visibility import is_visible
from grader.exercises.loading import parse_assignment
from grader.lms.lti.addresses import with_query
from grader.lms.lti.arrival import arrive
from grader.lms.lti.contexts import find_context
from grader.lms.lti.errors import LaunchError
from grader.lms.lti.keys import key_set
from grader.lms.lti.launch import keep_launch, verify_launch
from grader.lms.lti.login import authorization_url, began_in, begin_login
from grader.lms.lti.messages import Launch
from grader.lms.lti.targets import Target, assignments_in, key_in
from grader.lms.outgoing import Outgoing
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.lti import LtiLogin, LtiMember
from grader.web.access import Who, allow
from grader.web.context import db, service, visit
from grader.web.security import permit
from grader.web.sessions import begin_launched_session
from grader.web.views.counting_twice import warn_of_counting_twice
from grader.web.views.lti import shared

blueprint = shared.launch_blueprint("launching")

_KEY_SET_SECONDS = 8


@blueprint.get("/jwks")
@allow(Who.ANYONE)
def keys() -> ResponseReturnValue:
    return key_set(db()), {"Cache-Control": "public, max-age=600"}


@blueprint.route("/login", methods=["GET", "POST"])
@allow(Who.ANYONE)
def login() -> ResponseReturnValue:
    begun, secret = begin_login(db(), request.values, shared.tool_addresses())
    db().commit()
    response = make_response(redirect(url_for(".check_cookie", state=begun.state), 303))
    shared.give_browser_secret(response, begun, secret)
    return response


@blueprint.get("/login/<state>")
@allow(Who.ANYONE)
def check_cookie(state: str) -> ResponseReturnValue:
    """Check that our cookie was kept, then go on to the platform.

    The check comes first because the platform's hints work only once, and a retry in a new window needs them.
    """
    begun, tool = shared.login_for(state), shared.tool_addresses()
    if not began_in(begun, shared.browser_secret(begun)):
        if request.headers.get("Sec-Fetch-Dest") == "document":
            cause = "The browser kept no cookie, even in its own window. LTI needs this service on HTTPS."
            raise LaunchError(cause, "Allow cookies for this site, then open the link again.")
        return render_template("lti/new_window.html", url=with_query(tool.login, begun.parameters))
    return redirect(authorization_url(begun, tool), 303)


@blueprint.route("/launch", methods=["GET", "POST"])
@allow(Who.ANYONE)
def launch() -> ResponseReturnValue:
    if request.method == "GET":  # a reload, a bookmark, or an LMS that checks the address
        return shared.reopen_notice()
    if "oauth_consumer_key" in request.form:
        raise LaunchError("The LMS sent an LTI 1.1 launch. Register this service there as an LTI 1.3 tool.")
    begun = shared.login_for(request.form.get("state", ""))
    outgoing = Outgoing(service().settings, _KEY_SET_SECONDS)
    secret = shared.browser_secret(begun)
    return carry_on(
        begun, verify_launch(db(), begun, request.form, secret, shared.tool_addresses(), outgoing)
    )


def carry_on(begun: LtiLogin, launch: Launch) -> ResponseReturnValue:
    """Finish a verified launch, or send the instructor to connect the course or pick an assignment."""
    permit("frame-ancestors", launch.sites)
    context = find_context(db(), begun.platform, launch)
    if context is None:
        if launch.is_by_instructor:
            return _ask(begun, launch, "connect")
        advice = "Your instructor has not finished setting this up: they need to open this link once."
        raise LaunchError(f"No instructor has connected the LMS course “{launch.context.name}” yet.", advice)
    arrival = arrive(db(), context, launch)
    lacks_target = launch.grades.lineitem is not None and arrival.target is None
    if arrival.is_instructor and (launch.is_deep_linking or lacks_target):
        return _ask(begun, launch, "pick")
    if launch.is_deep_linking:
        advice = "Only an instructor of the course can add assignments."
        raise LaunchError("Deep Linking was asked for by someone who is not an instructor.", advice)
    shared.finish_login(begun)
    if arrival.member is None:
        return _show_to_guest(arrival.target)
    begin_launched_session(arrival.member.identity, launch.sites)
    if arrival.is_instructor and arrival.target:
        warn_of_counting_twice(context.course, [arrival.target])
    return redirect(_destination(arrival.member, arrival.target, launch), 303)


def _ask(begun: LtiLogin, launch: Launch, page: str) -> ResponseReturnValue:
    keep_launch(begun, launch)
    db().commit()
    return redirect(url_for(f"lti.setting_up.{page}", state=begun.state), 303)


def _destination(member: LtiMember, target: Target | None, launch: Launch) -> str:
    slug = member.enrolment.course.slug
    is_homework = isinstance(target, Homework)
    if target is None:
        if key_in(launch) or launch.grades.lineitem:
            flash("That link leads to no assignment of this course. An instructor can fix it.", "warning")
    elif member.enrolment.role != "student" or _visible_in(target):
        return url_for("homework.sheet" if is_homework else "student.task", course=slug, slug=target.slug)
    else:
        flash(f"That {'homework' if is_homework else 'assignment'} is not open yet.", "info")
    return url_for("home.course", course=slug)


def _visible_in(target: Target) -> list[CourseAssignment]:
    return [one for one in assignments_in(db(), target) if is_visible(one, visit().received_at)]


def _show_to_guest(target: Target | None) -> str:
    """Show the tasks, with no form, to someone who is anonymous or only observes the course."""
    visible = [parse_assignment(one.source) for one in _visible_in(target)] if target else []
    shown = [one for one in visible if not one.is_personal]
    return render_template(
        "lti/guest.html", title=target.title if target and shown else None, assignments=shown
    )
