from datetime import timedelta

from sqlalchemy import update

from grader.courses.grades.adjustments import grant_allowance
from grader.courses.grades.variants import variant_for
from grader.courses.people.enrolments import enrol
from grader.lms.lti.linking import confirm_matches, likely_matches
from grader.store.tables.base import now
from grader.store.tables.lti import LtiIdentity
from grader.store.tables.people import User
from tests.support.databases import on_both_databases
from tests.support.lms_rows import add_lms_identity


@on_both_databases
def test_a_matched_student_keeps_their_extension_and_the_variant_they_were_shown(classroom, session):
    assignment = classroom.assignment(kind="symbols", ask="nullable", generate={}, due=now())
    earlier, teacher, until = (
        classroom.person(),
        classroom.person("instructor").user,
        now() + timedelta(days=2),
    )
    session.add(launched := User(name="From the LMS"))
    newcomer = enrol(session, classroom.course, launched)
    add_lms_identity(session, newcomer, "subject")
    session.execute(update(LtiIdentity).values(email=earlier.user.email))
    shown = variant_for(session, assignment, newcomer).grammar
    grant_allowance(session, assignment, newcomer, due=until, extra_attempts=2, actor=teacher)

    [match] = likely_matches(session, classroom.course)
    confirm_matches(session, classroom.course, [match.key], teacher)
    assert variant_for(session, assignment, earlier).grammar == shown
    kept = classroom.grade(assignment, earlier)
    assert (kept.extended_due, kept.extra_attempts) == (until, 2)
