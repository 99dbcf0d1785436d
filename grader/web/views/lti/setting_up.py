"""What an instructor is asked during a launch: which course this is, and which assignments to link."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import library
from grader.courses.coursework.authoring.ready_homework import ready_homeworks
from grader.courses.coursework.homework import homeworks_of
from grader.courses.errors import RefusalError
from grader.lms.lti import contexts
from grader.lms.lti.addresses import sites_of
from grader.lms.lti.arrival import arrive
from grader.lms.lti.columns import bind_column
from grader.lms.lti.deep_linking import READY_PREFIX, picked_targets, response_token
from grader.lms.lti.errors import OPEN_AGAIN, LaunchError
from grader.lms.lti.launch import kept_launch
from grader.lms.lti.linking import redeem_code
from grader.lms.lti.members import identity_for
from grader.lms.lti.messages import Launch
from grader.lms.lti.progress import graded_targets
from grader.lms.lti.targets import key_in, key_of
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiLogin
from grader.store.tables.people import Course, User
from grader.web.access import Who, allow
from grader.web.context import db
from grader.web.security import permit
from grader.web.views.lti import shared
from grader.web.views.lti.launching import carry_on

blueprint = shared.launch_blueprint("setting_up")


def _resume(state: str) -> tuple[LtiLogin, Launch]:
    begun = shared.login_for(state)
    launch = kept_launch(begun, shared.browser_secret(begun))
    permit("frame-ancestors", launch.sites)
    return begun, launch


@blueprint.route("/launches/<state>/connect", methods=["GET", "POST"])
@allow(Who.ANYONE)
def connect(state: str) -> ResponseReturnValue:
    begun, launch = _resume(state)
    if contexts.find_context(db(), begun.platform, launch) or not (launch.person and launch.is_by_instructor):
        return carry_on(begun, launch)
    identity = identity_for(db(), begun.platform, launch.person)
    db().commit()
    refusal = None
    if request.method == "POST":
        try:
            course = _chosen_course(identity)
            contexts.connect(db(), begun.platform, launch, course, identity.user)
        except RefusalError as error:
            db().rollback()
            refusal = str(error)
        else:
            return carry_on(begun, launch)
    page = render_template(
        "lti/connect.html",
        launch=launch,
        courses=[(course.slug, course.title) for course in contexts.connectable_courses(db(), identity)],
        refusal=refusal,
    )
    return page, 400 if refusal else 200


def _chosen_course(identity: LtiIdentity) -> Course:
    form = request.form
    if "code" in form:
        return redeem_code(db(), form["code"], identity)
    if "course" not in form:
        return contexts.new_course(db(), identity.user, form.get("title", ""), form.get("time_zone", ""))
    for course in contexts.connectable_courses(db(), identity):
        if course.slug == form["course"]:
            return course
    raise RefusalError("Choose one of the courses that you run.")


@blueprint.route("/launches/<state>/pick", methods=["GET", "POST"])
@allow(Who.ANYONE)
def pick(state: str) -> ResponseReturnValue:
    """Ask what to link: in Deep Linking, or when a link has a column but names nothing."""
    begun, launch = _resume(state)
    context = contexts.find_context(db(), begun.platform, launch)
    arrival = context and arrive(db(), context, launch)
    if not (context and arrival and arrival.member and arrival.is_instructor):
        raise LaunchError("Assignments were to be picked by someone who does not run the course.", OPEN_AGAIN)
    db().commit()
    refusal = None
    if request.method == "POST":
        try:
            return _answer(begun, launch, context, arrival.member.identity.user)
        except RefusalError as error:
            db().rollback()
            refusal = str(error)
    assignments = assignments_of(db(), context.course)
    present = {assignment.slug for assignment in assignments}
    page = render_template(
        "lti/pick.html",
        launch=launch,
        course=context.course,
        homeworks=homeworks_of(db(), context.course),
        assignments=assignments,
        graded=graded_targets(db(), context),
        ticked=request.form.getlist("assignment") or [key_in(launch)],
        key_of=key_of,
        ready_made=[entry for entry in library().values() if entry.slug not in present],
        ready_homeworks={
            READY_PREFIX + ready.slug: ready
            for ready in ready_homeworks().values()
            if present.isdisjoint(entry.slug for entry in ready.entries)
        },
        refusal=refusal,
    )
    return page, 400 if refusal else 200


def _answer(begun: LtiLogin, launch: Launch, context: LtiContext, instructor: User) -> ResponseReturnValue:
    asked = launch.deep_linking if launch.is_deep_linking else None
    picked = []
    if not (asked and "cancel" in request.form):
        ticked = request.form.getlist("assignment")
        picked = picked_targets(
            db(), context, ticked, instructor, several=bool(asked and asked.accept_multiple)
        )
    if asked is None:
        if launch.grades.lineitem:
            bind_column(db(), context, launch.grades.lineitem, picked[0])
        return carry_on(begun, launch.model_copy(update={"custom": {}}))
    token = response_token(db(), context, asked, picked, shared.tool_addresses())
    # Browsers apply form-action to redirects after the form too, so allow all of the LMS's sites.
    permit("form-action", sites_of(*launch.sites, *begun.platform.sites))
    shared.finish_login(begun)
    return render_template("lti/return.html", url=asked.deep_link_return_url, token=token)
