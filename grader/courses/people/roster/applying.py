"""Carrying out the plan for a roster."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import change_email
from grader.courses.people.enrolment_changes import DETAILS
from grader.courses.people.enrolments import enrol
from grader.courses.people.roster.planning import Step, plan_roster
from grader.courses.people.roster.reading import Row
from grader.store.database import lock
from grader.store.tables.people import Course, Enrolment, User

Doubts = Literal["accept", "skip"]

_DONE = {"add": "added", "restore": "restored", "update": "updated", "remove": "removed", "skip": "left out"}


def apply_roster(
    session: Session,
    course: Course,
    rows: Sequence[Row],
    actor: User,
    *,
    domain: str = "",
    doubts: Doubts | None = None,
    remove_absent: bool = False,
) -> str:
    """Apply the roster and return a summary. It plans again under a lock, so a repeat adds nobody twice."""
    lock(session, course)
    plan = plan_roster(session, course, rows, actor, domain)
    if doubts is None and any(step.is_doubtful for step in plan.steps):
        raise FieldError("doubts", "Choose what to do with the rows that need a look.")
    steps = [
        step for step in plan.steps if step.action != "skip" and (doubts == "accept" or not step.is_doubtful)
    ]
    try:
        done = [(step.action, _carry_out(session, course, step)) for step in steps]
        session.flush()
    except IntegrityError as error:
        raise RefusalError(
            "Someone on the roster signed up just now. Look it over, and save again."
        ) from error
    removed = plan.absent if remove_absent else []
    for enrolment in removed:
        enrolment.active = False

    changed = [(action, enrolment) for action, enrolment in done if action != "keep"]
    counts = Counter({"skip": len(plan.steps) - len(steps)})
    for action, enrolment in [*changed, *(("remove", enrolment) for enrolment in removed)]:
        counts[action] += 1
        word = _DONE[action]
        detail = f"{word.capitalize()} by a roster."
        audit.record_on(session, actor, enrolment, f"person.{word}", detail)
    summary = ", ".join(f"{counts[action]:,} {word}" for action, word in _DONE.items() if counts[action])
    return f"Roster saved: {summary or 'nothing has changed'}."


def _carry_out(session: Session, course: Course, step: Step) -> Enrolment:
    row, enrolment = step.row, step.enrolment
    if unused := step.replaces:
        unused.active, unused.external_id, unused.lms_id, unused.login = False, None, None, None
        session.flush()
    if step.action == "add" and enrolment and step.user:
        enrolment = enrol(session, course, step.user, vouched=True)
        enrolment.active = True
        for key in DETAILS:
            setattr(enrolment, key, getattr(row, key) or None)
    elif enrolment is None:
        name = (
            " ".join(row.name.split())
            or row.email.partition("@")[0]
            or row.login
            or row.external_id
            or row.lms_id
        )
        user = step.user or User(name=name, email=row.email or None)
        details = {key: getattr(row, key) or None for key in DETAILS}
        enrolment = Enrolment(course=course, user=user, role="student", **details)
        session.add(enrolment)
    elif enrolment.role == "student":
        enrolment.active, enrolment.self_joined = True, False
        for key, value in step.changes.items():
            if key == "email":
                change_email(session, enrolment.user, value)
            else:
                setattr(enrolment, key, value)
    return enrolment
