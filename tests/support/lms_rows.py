"""The rows that a launch leaves behind, for tests that need no LMS."""

from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember, LtiPlatform


def add_lms_identity(session, enrolment, subject):
    needed = [c.name for c in LtiPlatform.__table__.c if not (c.nullable or c.default or c.primary_key)]
    platform = LtiPlatform(**dict.fromkeys(needed, "made up"))
    context = LtiContext(platform=platform, course=enrolment.course, deployment_id="1", lms_id="1", title="")
    session.add(context)
    session.flush()
    identity = LtiIdentity(platform=platform, subject=subject, user=enrolment.user)
    session.add(LtiMember(context_id=context.id, identity=identity, enrolment=enrolment, role=enrolment.role))
    session.flush()
