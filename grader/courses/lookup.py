"""Finding a course by its slug."""

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.courses.slugs import check_slug
from grader.store.database import get_or_create
from grader.store.tables.people import Course

_BY_SLUG = select(Course).filter_by(slug=bindparam("slug"))


def find_course(session: Session, slug: str) -> Course | None:
    return session.scalar(_BY_SLUG, {"slug": slug})


def ensure_course(session: Session, slug: str, title: str | None = None) -> Course:
    return get_or_create(session, Course, {"title": title or slug}, slug=check_slug(slug, "a course"))
