"""The COURSE that `grader token` and `grader webhook` act on."""

import click
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.lookup import ensure_course, find_course
from grader.store.tables.people import Course

course_argument = click.argument("slug", metavar="COURSE")


def named_course(session: Session, slug: str, *, may_be_first: bool = False) -> Course:
    """Find the course. With `may_be_first`, create it if there is no course at all.

    That lets the set-up commands run in any order. Once there is a course, an unknown name is likely a typo.
    """
    if course := find_course(session, slug):
        return course
    known = session.scalars(select(Course.slug).order_by(Course.slug)).all()
    if may_be_first and not known:
        course = ensure_course(session, slug)
        click.echo(f"Created the course {slug}, with no assignments yet.", err=True)
        return course
    others = f"The courses are: {', '.join(known)}." if known else "`grader course import` creates one."
    raise click.ClickException(f"There is no course “{slug}”. {others}")
