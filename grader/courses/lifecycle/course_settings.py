"""Creating a course, changing its settings, copying it to a new semester, and deleting it."""

from datetime import date, timedelta
from functools import cache
from itertools import groupby
from zoneinfo import ZoneInfo, available_timezones

from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.coursework.assignments import add_assignments, assignments_of
from grader.courses.coursework.authoring.arranging import holds_work
from grader.courses.coursework.authoring.sources import local_dates, with_dates_shifted
from grader.courses.coursework.homework import create_homework, homeworks_of
from grader.courses.errors import FieldError, RefusalError
from grader.courses.grades.counting import refresh_class
from grader.courses.grades.terms import terms_of
from grader.courses.people.accounts import may_create_courses
from grader.courses.people.codes import new_code
from grader.courses.people.enrolments import enrol
from grader.courses.people.students import has_students
from grader.courses.slugs import check_slug, slug_from
from grader.store.database import lock
from grader.store.tables.people import AccountEvent, Course, Enrolment, Practice, User

_LONGEST_SHIFT = timedelta(days=20 * 366)


@cache
def time_zones() -> list[str]:
    named = (
        zone for zone in available_timezones() if "/" in zone and not zone.startswith(("Etc/", "SystemV/"))
    )
    return ["UTC", *sorted(named)]


def create_course(session: Session, creator: User, title: str, time_zone: str, slug: str = "") -> Course:
    """Create a course with a join code, and enrol the creator as its instructor."""
    if not may_create_courses(creator):
        raise RefusalError("Only administrators, and people whom they allow, can create a course.")
    title, time_zone = _clean_title(title), _clean_zone(time_zone)
    slug = slug.strip() or slug_from(title, set(session.scalars(select(Course.slug))))
    course = Course(slug=check_slug(slug, "a course"), title=title, time_zone=time_zone, join_code=new_code())
    session.add(course)
    try:
        session.flush()
    except IntegrityError as error:
        raise FieldError("slug", f"Another course has the short name “{slug}”.") from error
    enrol(session, course, creator, "instructor")
    audit.record_on(session, creator, course, "course.created", "Created the course.")
    return course


def update_course(
    session: Session, course: Course, actor: User, title: str, time_zone: str, practice: Practice
) -> None:
    lock(session, course)
    title, time_zone = _clean_title(title), _clean_zone(time_zone)
    for what, old, new in (
        ("title", course.title, title),
        ("time zone", course.time_zone, time_zone),
        ("practice page", course.practice, practice),
    ):
        if old != new:
            detail = f"Changed the {what} from “{old}” to “{new}”."
            audit.record_on(session, actor, course, "course.changed", detail)
    terms_before = {assignment: terms_of(assignment) for assignment in assignments_of(session, course)}
    course.title, course.time_zone, course.practice = title, time_zone, practice
    for assignment, terms in terms_before.items():
        if terms_of(assignment) != terms:
            refresh_class(session, assignment)


def first_date_of(session: Session, course: Course) -> date | None:
    zone = ZoneInfo(course.time_zone)
    sources = [one.source for one in homeworks_of(session, course)]
    sources += [one.source for one in assignments_of(session, course)]
    moments = [moment for source in sources for moment in local_dates(source, zone).values()]
    return min((date(moment.year, moment.month, moment.day) for moment in moments), default=None)


def copy_course(
    session: Session,
    course: Course,
    actor: User,
    title: str,
    slug: str,
    first_date: date | None,
    *,
    staff: bool,
) -> Course:
    """Copy the course. Its work becomes drafts, with dates moved so that the earliest is `first_date`."""
    earliest = first_date_of(session, course)
    if earliest and (first_date is None or abs(first_date - earliest) > _LONGEST_SHIFT):
        raise FieldError("first_date", "Give the day on which the new term’s first date falls.")
    shift = first_date - earliest if first_date and earliest else timedelta()
    copy = create_course(session, actor, title, course.time_zone, slug)
    copy.practice = course.practice
    _copy_coursework(session, course, copy, shift, actor)
    if staff:
        present = select(Enrolment).filter_by(course_id=course.id, active=True, is_visit=False)
        for enrolment in session.scalars(present.where(Enrolment.role != "student")).all():
            enrol(session, copy, enrolment.user, enrolment.role)
    detail = f"Copied from “{course.title}”, moving dates by {shift.days} days."
    audit.record_on(session, actor, copy, "course.copied", detail)
    return copy


def _copy_coursework(session: Session, course: Course, copy: Course, shift: timedelta, actor: User) -> None:
    zone = ZoneInfo(course.time_zone)
    copies = {
        one: create_homework(session, copy, one.slug, with_dates_shifted(one.source, zone, shift), actor)
        for one in homeworks_of(session, course)
    }
    for homework, parts in groupby(assignments_of(session, course), lambda one: one.homework):
        sources = {one.slug: with_dates_shifted(one.source, zone, shift) for one in parts}
        add_assignments(session, copy, sources, actor, publish=False, homework=homework and copies[homework])


def is_empty(session: Session, course: Course) -> bool:
    """Whether it has never had a student, and holds no work."""
    return not (
        has_students(session, course) or any(holds_work(session, a) for a in assignments_of(session, course))
    )


def delete_course(session: Session, course: Course, actor: User) -> None:
    lock(session, course)
    # On PostgreSQL only this stronger lock waits for someone who is joining.
    session.execute(select(Course.id).filter_by(id=course.id).with_for_update())
    if not is_empty(session, course):
        raise RefusalError("A course that has had students cannot be deleted.")
    session.add(AccountEvent(actor=actor, detail=f"Deleted the course “{course.title}”."))
    session.execute(delete(Course).filter_by(id=course.id))


def _clean_title(text: str) -> str:
    title = " ".join(text.split())
    if not 0 < len(title) <= 200:
        raise FieldError("title", "A title needs between 1 and 200 characters.")
    return title


def _clean_zone(name: str) -> str:
    if name not in time_zones():
        raise FieldError("time_zone", "Choose a time zone from the list.")
    return name
