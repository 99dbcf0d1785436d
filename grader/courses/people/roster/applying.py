"""Carrying out the plan for a roster. Rows are written in bulk, or a large class would take seconds."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from secrets import token_hex
from typing import Literal

from sqlalchemy import bindparam, delete, insert, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import is_address_in_doubt
from grader.courses.people.enrolment_changes import DETAILS
from grader.courses.people.enrolments import enrol
from grader.courses.people.roster.planning import Plan, Step, plan_roster
from grader.courses.people.roster.reading import Row
from grader.store.database import lock
from grader.store.tables.base import Table
from grader.store.tables.people import Course, Enrolment, OneTimeLink, User
from grader.store.tables.service import AuditEntry

Doubts = Literal["accept", "skip"]
Values = dict[str, object]

UNANSWERED = "Choose what to do with the rows that need a look."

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
    """Plan under a lock and apply at once, treating all doubtful rows alike. Returns a summary."""
    lock(session, course)
    plan = plan_roster(session, course, rows, actor, domain)
    if doubts is None and any(step.is_doubtful for step in plan.steps):
        raise FieldError("doubts", UNANSWERED)
    accepted = range(len(plan.steps) if doubts == "accept" else 0)
    return apply_plan(session, course, plan, actor, accepted=accepted, remove_absent=remove_absent)


def apply_plan(
    session: Session,
    course: Course,
    plan: Plan,
    actor: User,
    *,
    accepted: Container[int],
    remove_absent: bool,
) -> str:
    """Apply a plan made under the course's lock. `accepted` has the indexes of doubtful steps to take."""
    steps = [
        step
        for index, step in enumerate(plan.steps)
        if step.action != "skip" and (index in accepted or not step.is_doubtful)
    ]
    try:
        done = _carry_out(session, course, steps)
    except IntegrityError as error:
        raise RefusalError(
            "Someone on the roster signed up just now. Look it over, and save again."
        ) from error
    removed = plan.absent if remove_absent else []
    _update(session, Enrolment, [(enrolment, {"active": False}) for enrolment in removed])
    done += [("remove", enrolment.id) for enrolment in removed]
    _record(session, course, actor, done)

    counts = Counter(action for action, _ in done) + Counter(skip=len(plan.steps) - len(steps))
    summary = ", ".join(f"{counts[action]:,} {word}" for action, word in _DONE.items() if counts[action])
    return f"Roster saved: {summary or 'nothing has changed'}."


def _carry_out(session: Session, course: Course, steps: list[Step]) -> list[tuple[str, int]]:
    """Return the action and the enrolment's id for each step that changed something."""
    cleared = {"active": False, **dict.fromkeys(("external_id", "lms_id", "login"))}
    _update(session, Enrolment, [(step.replaces, cleared) for step in steps if step.replaces])
    done: list[tuple[str, int]] = []
    enrolments: list[tuple[Enrolment, Values]] = []
    addresses: list[tuple[User, Values]] = []
    names: list[tuple[User, Values]] = [
        (step.user, {"name": step.changes["name"]}) for step in steps if step.user and "name" in step.changes
    ]
    for step in steps:
        enrolment, user = step.enrolment, step.user
        if not (enrolment and user and (enrolment.role == "student" or enrolment.is_visit)):
            continue
        values: Values = {key: value for key, value in step.changes.items() if key in DETAILS}
        if step.action == "add":
            enrolment, values = enrol(session, course, user, vouched=True), _details_of(step.row)
        elif "email" in step.changes:
            addresses.append((user, {"email": step.changes["email"], "email_confirmed": False}))
        if is_address_in_doubt(enrolment):
            # A row without the address says who the student is, but not that the address is theirs.
            is_listed = step.row.email == step.changes.get("email", user.email)
            values["address_source"] = "staff" if is_listed else "student"
        if step.action != "keep":
            done.append((step.action, enrolment.id))
        if values or enrolment.self_joined or not enrolment.active:
            enrolments.append((enrolment, {**values, "active": True, "self_joined": False}))
    session.flush()
    _update(session, Enrolment, enrolments)
    _update(session, User, addresses + names)
    # As in `change_email`, a link that was handed out earlier stops working.
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id.in_(user.id for user, _ in addresses)))
    return done + [("add", new) for new in _add(session, course, [s for s in steps if s.enrolment is None])]


def _details_of(row: Row) -> Values:
    return {key: getattr(row, key) or None for key in DETAILS}


def _name_on(row: Row) -> str:
    name = " ".join(row.name.split())
    return name or row.email.partition("@")[0] or row.login or row.external_id or row.lms_id


def _add(session: Session, course: Course, steps: list[Step]) -> Sequence[int]:
    """Enrol the rows, with new accounts where they have none. Return the enrolments' ids."""
    if not steps:
        return []
    # The session key tells which account is whose, since ids may come back in any order.
    keys = [token_hex(16) for _ in steps]
    accounts = [
        {"name": _name_on(step.row), "email": step.row.email or None, "session_key": key}
        for step, key in zip(steps, keys, strict=True)
        if step.user is None
    ]
    connection, new_users = session.connection(), insert(User).returning(User.session_key, User.id)
    ids = dict(connection.execute(new_users, accounts).all()) if accounts else {}
    enrolments = [
        {"user_id": step.user.id if step.user else ids[key], **_details_of(step.row)}
        | {"course_id": course.id, "role": "student"}
        for step, key in zip(steps, keys, strict=True)
    ]
    return connection.scalars(insert(Enrolment).returning(Enrolment.id), enrolments).all()


def _update(session: Session, table: type[Table], changes: Sequence[tuple[Table, Values]]) -> None:
    """Write the values with one statement for each set of columns, and keep the loaded rows in step."""
    by_columns = defaultdict(list)
    for row, values in changes:
        by_columns[tuple(values)].append({"row_id": row.id, **values})
        for key, value in values.items():
            set_committed_value(row, key, value)
    for batch in by_columns.values():
        session.connection().execute(update(table).where(table.id == bindparam("row_id")), batch)


def _record(session: Session, course: Course, actor: User, done: list[tuple[str, int]]) -> None:
    entries = [
        {"course_id": course.id, "actor_id": actor.id, "enrolment_id": enrolment_id}
        | {"action": f"person.{_DONE[action]}", "detail": f"{_DONE[action].capitalize()} by a roster."}
        for action, enrolment_id in done
    ]
    if entries:
        session.connection().execute(insert(AuditEntry), entries)
