"""Exporting or erasing everything that is stored about one person.

The rows are found by following foreign keys, so a table that is added later is covered too.
"""

import re
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Table, and_, delete, or_, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.rows import lock_grades
from grader.courses.people.accounts import is_unproven
from grader.courses.people.enrolment_changes import require_another_instructor
from grader.courses.people.enrolments import enrolments_of
from grader.courses.people.named_students import IS_UNCLAIMED
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Json, now
from grader.store.tables.merges import OtherId
from grader.store.tables.people import AccountEvent, Enrolment, User
from grader.store.tables.work import Grade

_CREDENTIAL = re.compile(r"_hash$|secret|session_key")


def _accounts_of(session: Session, user: User) -> list[int]:
    """The ids of the person's account and of any placeholders that the API made for their address."""
    if user.email is None or is_unproven(user):
        return [user.id]
    placeholders = select(Enrolment.user_id).where(Enrolment.external_id == user.email, IS_UNCLAIMED)
    return [user.id, *session.scalars(placeholders)]


def _rows_about(session: Session, user: User) -> dict[Table, ColumnElement[bool]]:
    """A condition for each table that selects the person's rows.

    They are the account, all rows that are deleted with it, and ownerless rows that hold its address.
    """
    found: dict[Table, ColumnElement[bool]] = {}
    for table in User.metadata.sorted_tables:
        ties: list[ColumnElement[bool]] = [
            key.parent.in_(select(key.column).where(found[key.column.table]))
            for key in table.foreign_keys
            if key.ondelete == "CASCADE" and key.column.table in found
        ]
        if table is User.__table__:
            ties.append(table.c.id.in_(_accounts_of(session, user)))
        elif table is Enrolment.__table__:  # one that a merge has put under their other account
            ties.append(table.c.id.in_([enrolment.id for enrolment in enrolments_of(session, user)]))
        elif table is OtherId.__table__ and user.email:  # a merge may have kept it for someone else
            ties.append(table.c.value == user.email)
        elif "email" in table.c and user.email:
            owners = [key.parent for key in table.foreign_keys if key.column.table is User.__table__]
            ties.append(and_(table.c.email == user.email, *(owner.is_(None) for owner in owners)))
        if ties:
            found[table] = or_(*ties)
    return found


def export_person(session: Session, user: User, actor: User) -> Json:
    """The person's rows by table, without credentials, and the titles of their courses and assignments."""
    tables = {}
    for table, condition in _rows_about(session, user).items():
        columns = [column for column in table.c if not _CREDENTIAL.search(column.name)]
        rows = session.execute(select(*columns).where(condition).order_by(*table.primary_key)).mappings()
        tables[table.name] = [{name: _plain(value) for name, value in row.items()} for row in rows]
    courses = {enrolment.course_id: enrolment.course.title for enrolment in enrolments_of(session, user)}
    worked_on = CourseAssignment.id.in_({grade["assignment_id"] for grade in tables["grades"]})
    titles = session.execute(select(CourseAssignment.id, CourseAssignment.title).where(worked_on))
    session.add(AccountEvent(actor=actor, user=user, detail="Exported the person’s data."))
    return {
        "exported_at": now().isoformat(),
        "course_titles": courses,
        "assignment_titles": dict(titles.all()),
        "tables": tables,
    }


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime) else value


def erase_person(session: Session, user: User, actor: User) -> None:
    """Delete the person's rows. Changes that they made as staff stay on record, without their name."""
    lock(session, user)
    if user.is_admin:
        raise RefusalError("An administrator cannot be erased. Take that right away first.")
    for enrolment in enrolments_of(session, user):
        lock(session, enrolment.course)
        require_another_instructor(session, enrolment)
        detail = "Erased one person, with all their work."
        audit.record(session, actor, "person.erased", detail, course_id=enrolment.course_id)
    session.add(AccountEvent(actor=actor, detail="Erased one person, with all their data."))
    session.flush()
    rows = _rows_about(session, user)
    lock_grades(session, rows[Grade.metadata.tables["grades"]])  # grades first, in the order workers lock
    for table, condition in reversed(rows.items()):
        session.execute(delete(table).where(condition))
