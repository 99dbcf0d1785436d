"""Signing in and out, with Flask-Login."""

from flask import Flask, session
from flask_login import LoginManager, UserMixin, current_user, login_user
from sqlalchemy import select

from grader.store.tables.people import User
from grader.web.context import db


class _Identity(UserMixin):  # type: ignore[misc]
    def __init__(self, user: User) -> None:
        self.user, self.id = user, user.session_key


def _load(session_key: str) -> _Identity | None:
    user = db().scalar(select(User).filter_by(session_key=session_key))
    return _Identity(user) if user else None


def init_app(app: Flask) -> None:
    manager = LoginManager(app, add_context_processor=False)
    manager.session_protection = None  # it ties a session to an address, and phones change theirs
    manager.user_loader(_load)


def signed_in_user() -> User | None:
    user: User | None = current_user.user if current_user.is_authenticated else None
    return user


def begin_session(user: User) -> None:
    session.clear()
    login_user(_Identity(user))


def end_session() -> None:
    session.clear()
