"""Comparing the facts that a form was drawn from with those that hold now."""

from collections.abc import Callable

from flask import g, request
from sqlalchemy import event
from sqlalchemy.orm import ORMExecuteState, Session

from grader.web.context import db
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.table import Depends, dependence_of
from grader.web.stale_forms.version import (
    Change,
    Fact,
    FormVersion,
    changes_between,
    has_version,
    sent_version,
)


class StaleFormError(Exception):
    """It is not a RefusalError, so that a view which catches those lets it pass."""

    def __init__(self, version: FormVersion, facts: list[Fact], changes: list[Change]) -> None:
        super().__init__("The form is out of date.")
        self.version, self.facts, self.changes = version, facts, changes


class ForeignFormError(Exception):
    """The form's version is damaged, or was made for another address."""


def check_before_view() -> None:
    depends = dependence_of(request.endpoint) if request.method == "POST" else None
    if depends and not depends.checked_by_view:
        require_current()


def require_current() -> None:
    """Raise StaleFormError if the form is out of date, now or when the view first writes.

    Only the second check takes a lock. On SQLite that stops every other writer, so it must not be held
    while a view does slow work, such as checking an assignment.
    """
    depends = dependence_of(request.endpoint)
    if not (depends and has_version() and depends.when()):
        return
    version = sent_version()
    if version is None or request.path not in version.facts:
        raise ForeignFormError
    _compare(depends, version, db())
    if depends.lock:
        _before_first_write(db(), lambda: _compare_under_lock(depends, version))


def _compare(depends: Depends, version: FormVersion, session: Session) -> None:
    facts = depends.facts(_target(session))
    if changes := changes_between(version.facts[request.path], facts):
        g.form_was_stale = True
        raise StaleFormError(version, facts, changes)


def _compare_under_lock(depends: Depends, version: FormVersion) -> None:
    # A second session in the same transaction reads the stored rows, and leaves the view's changes alone.
    with Session(db().connection(), join_transaction_mode="rollback_only") as session:
        if depends.lock:
            depends.lock(_target(session))
        session.expire_all()
        _compare(depends, version, session)


def _target(session: Session) -> Target:
    return Target(
        session, request.view_args or {}, request.args.getlist("slug") or request.form.getlist("slug")
    )


def _before_first_write(session: Session, check: Callable[[], None]) -> None:
    waiting = [check]

    @event.listens_for(session, "before_flush")
    def run(*_: object) -> None:
        if waiting:
            waiting.pop()()

    @event.listens_for(session, "do_orm_execute")
    def run_unless_reading(state: ORMExecuteState) -> None:
        if state.is_insert or state.is_update or state.is_delete:
            run()
