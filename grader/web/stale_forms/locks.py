"""The rows to hold while a form's facts are checked. Each is the first that the view itself would lock."""

from sqlalchemy import or_, select

from grader.courses.grades.rows import lock_grade, lock_grades
from grader.store.database import lock, locking
from grader.store.tables.lti import LtiPlatform
from grader.store.tables.people import User
from grader.store.tables.work import Grade, Submission
from grader.web.context import current_user
from grader.web.stale_forms.facts import Target


def course(target: Target) -> None:
    lock(target.session, target.course)


def assignment(target: Target) -> None:
    lock(target.session, target.assignment)


def students_grade(target: Target) -> None:
    lock_grade(target.session, target.assignment.id, target.enrolment("student").id)


def authors_grade(target: Target) -> None:
    submission = target.submission
    lock_grade(target.session, submission.assignment_id, submission.enrolment_id)


def groups_grades(target: Target) -> None:
    assignment_id = target.assignment.id
    authors = select(Submission.enrolment_id).filter_by(
        assignment_id=assignment_id, mistake=target.arguments["key"]
    )
    lock_grades(target.session, (Grade.assignment_id == assignment_id) & Grade.enrolment_id.in_(authors))


def account(target: Target) -> None:
    """Lock the account and every administrator, as a change of rights does."""
    target.session.execute(
        locking(User).where(or_(User.is_admin, User.id == target.arguments["number"]))
    ).close()


def own_account(target: Target) -> None:
    target.session.execute(locking(User).where(User.id == current_user().id)).close()


def platform(target: Target) -> None:
    target.session.execute(locking(LtiPlatform).where(LtiPlatform.id == target.arguments["number"])).close()
