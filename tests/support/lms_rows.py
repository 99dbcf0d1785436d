"""The rows that a launch leaves behind, for tests that need no LMS."""

from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember, LtiPlatform


def add_lms_context(session, course):
    needed = [c.name for c in LtiPlatform.__table__.c if not (c.nullable or c.default or c.primary_key)]
    platform = LtiPlatform(**dict.fromkeys(needed, f"made up for {course.slug}") | {"vendor": "canvas"})
    context = LtiContext(platform=platform, course=course, deployment_id="1", lms_id="1", title="")
    session.add(context)
    session.flush()
    return context


def add_lms_identity(session, enrolment, subject, context=None):
    context = context or add_lms_context(session, enrolment.course)
    identity = LtiIdentity(platform=context.platform, subject=subject, user=enrolment.user)
    session.add(LtiMember(context_id=context.id, identity=identity, enrolment=enrolment, role=enrolment.role))
    session.flush()
