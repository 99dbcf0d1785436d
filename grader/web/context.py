"""What a view can ask about the service and the request at hand."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import abort, current_app, g, url_for
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import find_assignment
from grader.courses.grades.visibility import is_visible
from grader.courses.people.enrolments import enrol_visitor
from grader.outboxes.waking import Broker
from grader.store.database import Database
from grader.store.settings import Settings
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course, Enrolment, Role, User


@dataclass(frozen=True)
class Service:
    settings: Settings
    database: Database
    broker: Broker


@dataclass
class Visit:
    """Who is asking, and in which course. `grader.web.access` fills it in before any view runs."""

    received_at: datetime
    user: User | None = None
    course: Course | None = None
    enrolment: Enrolment | None = None

    @property
    def role(self) -> Role | None:
        if self.course and self.user and self.user.is_admin:
            return "instructor"
        return self.enrolment.role if self.enrolment else None

    @property
    def is_staff(self) -> bool:
        return self.role in ("assistant", "instructor")


def service() -> Service:
    found: Service = current_app.extensions["grader"]
    return found


def visit() -> Visit:
    found: Visit = g.visit
    return found


def db() -> Session:
    """The request's session. A view commits it; whatever it has not committed is rolled back."""
    if "db" not in g:
        g.db = service().database.session()
    session: Session = g.db
    return session


def absolute_url(endpoint: str, **values: Any) -> str:
    """A full URL. Never mail it: without GRADER_PUBLIC_URL its host comes from the request."""
    return url_for(endpoint, **values, _external=True)


def current_user() -> User:
    return visit().user or abort(401)


def current_course() -> Course:
    return visit().course or abort(404)


def current_enrolment() -> Enrolment:
    """The user's enrolment in the course. An administrator who has none gets one that gives no role."""
    here = visit()
    if here.enrolment is None and current_user().is_admin:
        here.enrolment = enrol_visitor(db(), current_course(), current_user())
        db().commit()
    return here.enrolment or abort(404)


def assignment_or_404(slug: str) -> CourseAssignment:
    """Find an assignment of the course. Students get 404 for a draft, or one that has not opened."""
    assignment = find_assignment(db(), current_course(), slug)
    if assignment is None or not (visit().is_staff or is_visible(assignment, visit().received_at)):
        abort(404)
    return assignment
