"""What forms depend on. Each function reads the facts for one sort of form.

They run while a page is drawn too. A plain query then gives the same row objects that the page showed, so
none of them may refresh a row.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import abort
from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of, find_assignment
from grader.courses.coursework.homework import homeworks_of
from grader.courses.grades.rows import find_grade, grades_of
from grader.courses.grades.terms import stated_terms, terms_of
from grader.courses.grades.variants import variant_in
from grader.courses.integrations.webhooks import inbound_secret
from grader.courses.lifecycle.course_settings import first_date_of
from grader.courses.people.enrolment_changes import DETAILS
from grader.courses.people.enrolments import ROLE_NAMES
from grader.courses.people.students import IS_STUDENT
from grader.courses.points import number, points_of
from grader.exercises.wording import counted
from grader.lms.lti.platforms import form_values
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.lti import LtiPlatform
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.work import Regrade, Submission
from grader.web.context import current_course, current_user, visit
from grader.web.controls.plain_notation import only_grammar_of
from grader.web.drawing.times import local_time
from grader.web.stale_forms.version import Fact, digest_of

ANSWER_FIELDS = "The fields for the answer"

_LONGEST_QUOTE = 600


@dataclass(frozen=True)
class Target:
    """Where a form is sent. A row that is missing, or is in another course, gives 404 as in the view."""

    session: Session
    arguments: Mapping[str, Any]  # those in the path
    slugs: list[str]  # the assignments that a form for several names; none means all

    @property
    def course(self) -> Course:
        return self.session.get(Course, current_course().id) or abort(404)

    @property
    def assignment(self) -> CourseAssignment:
        return find_assignment(self.session, self.course, self.arguments["slug"]) or abort(404)

    @property
    def assignments(self) -> list[CourseAssignment]:
        listed = assignments_of(self.session, self.course)
        return [one for one in listed if one.slug in self.slugs] if self.slugs else listed

    @property
    def submission(self) -> Submission:
        found = self.session.get(Submission, self.arguments["number"])
        return found if found and found.assignment_id == self.assignment.id else abort(404)

    def enrolment(self, argument: str) -> Enrolment:
        found = self.session.get(Enrolment, self.arguments[argument])
        return found if found and found.course_id == self.course.id else abort(404)


def task(target: Target) -> list[Fact]:
    """What the student is shown to work on. The title, the terms and a hidden reference are no part of it."""
    assignment, enrolment = target.assignment, visit().enrolment or abort(404)
    variant = variant_in(assignment.source, None)
    if variant.is_personal:
        variant = variant_in(assignment.source, find_grade(target.session, assignment.id, enrolment.id))
    shown = variant.task()
    given = [exhibit.model_dump_json(exclude={"layout"}) for exhibit in shown.exhibits]
    return [
        _quoted("The wording", shown.statement),
        _quoted("The conventions", "\n".join(shown.rules)),
        _quoted("What is given", only_grammar_of(shown) or "")._replace(mark=digest_of(given)),
        _quoted(ANSWER_FIELDS, ", ".join(shown.labels))._replace(mark=digest_of((shown.input, shown.labels))),
    ]


def staff_score(target: Target) -> list[Fact]:
    assignment, submission = target.assignment, target.submission
    return [
        _worth(assignment),
        _score("Points from staff", submission.staff_score, assignment),
        Fact("Comment", submission.staff_comment),
        Fact("Graded against", f"version {submission.version} of the task"),
    ]


def group_scores(target: Target) -> list[Fact]:
    assignment = target.assignment
    marked = target.session.execute(
        select(Submission.id, Submission.staff_score, Submission.staff_comment)
        .filter_by(assignment_id=assignment.id, mistake=target.arguments["key"])
        .where(or_(Submission.staff_score.is_not(None), Submission.staff_comment != ""))
        .join(Submission.enrolment)
        .where(IS_STUDENT)
        .order_by(Submission.id)
    ).all()
    mark = digest_of([tuple(row) for row in marked])
    text = f"on {counted(len(marked), 'submission')}" if marked else ""
    return [_worth(assignment), Fact("Scores and comments from staff", text, mark)]


def override(target: Target) -> list[Fact]:
    assignment = target.assignment
    grade = find_grade(target.session, assignment.id, target.enrolment("student").id)
    return [
        _worth(assignment),
        _score("Override", grade.override_score if grade else None, assignment),
        Fact("Comment", grade.override_comment if grade else ""),
    ]


def allowance(target: Target) -> list[Fact]:
    assignment, course = target.assignment, target.course
    grade = find_grade(target.session, assignment.id, target.enrolment("student").id)
    terms = terms_of(assignment)
    return [
        _moment("Extension until", grade.extended_due if grade else None, course),
        Fact("Extra attempts", str(grade.extra_attempts if grade else 0)),
        _moment("The class’s due date", terms.due, course),
        Fact("The class’s attempts", str(terms.attempts or "no limit")),
        _time_zone(course),
    ]


def proposed_regrade(target: Target) -> list[Fact]:
    proposals = select(Regrade).filter_by(assignment_id=target.assignment.id, state="proposed")
    proposal = target.session.scalar(proposals)
    begun = _moment("Regrade waiting to be applied", proposal.created_at if proposal else None, target.course)
    return [begun._replace(text=f"one begun on {begun.text}") if proposal else begun]


def edited_assignment(target: Target) -> list[Fact]:
    """What the editor needs beyond the text. It merges another person's changes to the text itself."""
    found = find_assignment(target.session, target.course, target.arguments.get("slug", ""))
    return [
        _time_zone(target.course),
        *([_identity(found), _published(found), _its_homework(found)] if found else []),
    ]


def whole_assignment(target: Target) -> list[Fact]:
    assignment = target.assignment
    return [_identity(assignment), _version(assignment), _published(assignment)]


def what_students_would_see(target: Target) -> list[Fact]:
    return [
        fact._replace(slug=one.slug, title=one.title)
        for one in target.assignments
        for fact in (
            _version(one),
            _its_homework(one),
            Fact("Solution", "released" if one.solution_released else "hidden"),
        )
    ]


def dates(target: Target) -> list[Fact]:
    course = target.course
    found = [_time_zone(course)]
    for one in target.assignments:
        terms = terms_of(one)
        moments = {"Opens": terms.opens, "Due": terms.due, "Closes": terms.closes}
        own = [_moment(label, moment, course) for label, moment in moments.items()]
        own.append(Fact("Late penalty", f"{terms.late_penalty:g}% a day"))
        found += [fact._replace(slug=one.slug, title=one.title) for fact in own]
    return found


def course_settings(target: Target) -> list[Fact]:
    course = target.course
    return [Fact("Title", course.title), _time_zone(course), Fact("Practice page", course.practice)]


def join_code(target: Target) -> list[Fact]:
    return [Fact("Join code", target.course.join_code or "")]


def first_date(target: Target) -> list[Fact]:
    return [Fact("The first date", str(first_date_of(target.session, target.course) or ""))]


def course_contents(target: Target) -> list[Fact]:
    versions = sorted((one.id, one.version) for one in target.assignments)
    homeworks = sorted((one.id, one.version) for one in homeworks_of(target.session, target.course))
    places = [(one.id, one.homework_id) for one in target.assignments if one.homework_id]
    return [
        Fact("Assignments", str(len(versions)), digest_of(versions)),
        Fact("Homework", str(len(homeworks)), digest_of((homeworks, places))),
    ]


def students(target: Target) -> list[Fact]:
    query = select(Enrolment.id).filter_by(course_id=target.course.id).where(IS_STUDENT)
    ids = sorted(target.session.scalars(query))
    return [Fact("Students in the course", str(len(ids)), digest_of(ids))]


def enrolment(target: Target) -> list[Fact]:
    found = target.enrolment("number")
    return [
        *_name_and_address(found.user),
        Fact("Role", ROLE_NAMES[found.role]),
        _yes_or_no("In the course", found.active),
        *(Fact(label, getattr(found, key) or "") for key, label in DETAILS.items()),
    ]


def merged_students(target: Target) -> list[Fact]:
    found = []
    for argument in ("number", "student"):
        one = target.enrolment(argument)
        work = sorted(
            (key, grade.attempts_used, grade.score, str(grade.extended_due), grade.extra_attempts)
            for key, grade in grades_of(target.session, one.id).items()
        )
        own = [*_name_and_address(one.user), Fact("Work and grades", "", digest_of(work))]
        found += [fact._replace(slug=argument, title=one.user.name) for fact in own]
    return found


def account(target: Target) -> list[Fact]:
    user = target.session.get(User, target.arguments["number"]) or abort(404)
    return [
        *_name_and_address(user),
        _yes_or_no("Administrator", user.is_admin),
        _yes_or_no("May create courses", user.may_create_courses),
    ]


def own_name(target: Target) -> list[Fact]:
    return [Fact("Name", (target.session.get(User, current_user().id) or abort(404)).name)]


def inbound(target: Target) -> list[Fact]:
    secret = inbound_secret(target.session, target.course)
    return [_moment("Inbound secret made on", secret.created_at if secret else None, target.course)]


def platform(target: Target) -> list[Fact]:
    found = target.session.get(LtiPlatform, target.arguments["number"]) or abort(404)
    return [Fact(name.replace("_", " ").capitalize(), str(text)) for name, text in form_values(found).items()]


def _quoted(label: str, text: str) -> Fact:
    shortened = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return Fact(label, shortened.strip(), digest_of(text.split()))


def _moment(label: str, moment: datetime | None, course: Course) -> Fact:
    return (
        Fact(label, local_time(moment, course.time_zone), str(moment.timestamp()))
        if moment
        else Fact(label, "")
    )


def _yes_or_no(label: str, state: bool) -> Fact:
    return Fact(label, "yes" if state else "no")


def _time_zone(course: Course) -> Fact:
    return Fact("Time zone", course.time_zone)


def _worth(assignment: CourseAssignment) -> Fact:
    return Fact("The assignment’s points", number(stated_terms(assignment).points))


def _score(label: str, score: float | None, assignment: CourseAssignment) -> Fact:
    if score is None:
        return Fact(label, "")
    points = stated_terms(assignment).points
    return Fact(label, f"{points_of(score, points)} of {number(points)}", str(float(score)))


def _identity(assignment: CourseAssignment) -> Fact:
    """Tells an assignment from a deleted one that had the same address."""
    return Fact("Which assignment has this address", "", str(assignment.id))


def _version(assignment: CourseAssignment) -> Fact:
    return Fact("Version", str(assignment.version))


def _its_homework(assignment: CourseAssignment) -> Fact:
    homework = assignment.homework
    return Fact("Homework", f"{homework.title}, version {homework.version}" if homework else "")


def _published(assignment: CourseAssignment) -> Fact:
    return _yes_or_no("Published", assignment.published)


def _name_and_address(user: User) -> list[Fact]:
    return [Fact("Name", user.name), Fact("E-mail", user.email or "")]
