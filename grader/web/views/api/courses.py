"""A course's assignments and gradebook."""

from collections.abc import Sequence

from flask import Response

from grader.courses.coursework.assignments import assignments_of, find_assignment
from grader.courses.coursework.homework import homeworks_of
from grader.courses.errors import RefusalError
from grader.courses.grades.terms import homework_terms, terms_of
from grader.courses.grades.totals import HomeworkTotals, homework_totals
from grader.courses.grades.variants import variant_for
from grader.courses.grades.visibility import is_visible
from grader.courses.people.named_students import enrol_named
from grader.courses.reports.exports import gradebook_csv
from grader.exercises.assignment import Task
from grader.store.tables.assignments import CourseAssignment
from grader.web.context import current_course, db, visit
from grader.web.views.api.bodies import (
    AssignmentList,
    AssignmentSummary,
    GradebookChoices,
    HomeworkList,
    HomeworkSummary,
    Person,
)
from grader.web.views.api.operations import operation


def named_assignment(slug: str) -> CourseAssignment:
    assignment = find_assignment(db(), current_course(), slug)
    if assignment is None:
        raise RefusalError(f"The course has no assignment “{slug}”.", "not-found")
    return assignment


@operation("GET", "/courses/<course>/assignments", AssignmentList)
def list_assignments() -> AssignmentList:
    """List the assignments

    Drafts are included."""
    return AssignmentList(assignments=[_summary(each) for each in assignments_of(db(), current_course())])


def _summary(assignment: CourseAssignment) -> AssignmentSummary:
    terms, moment = terms_of(assignment), visit().received_at
    return AssignmentSummary(
        slug=assignment.slug,
        title=assignment.title,
        kind=assignment.kind,
        published=assignment.published,
        open=is_visible(assignment, moment) and not terms.has_closed(moment),
        points=terms.points,
        opens=terms.opens,
        due=terms.due,
        closes=terms.closes,
        attempts=terms.attempts,
        counts=terms.counts,
        feedback=terms.feedback,
        homework=assignment.homework.slug if assignment.homework else None,
    )


@operation("GET", "/courses/<course>/homework", HomeworkList)
def list_homework() -> HomeworkList:
    """List the homeworks

    They are in the course's order, and drafts are included."""
    course = current_course()
    assignments = assignments_of(db(), course)
    totals = homework_totals(db(), homeworks_of(db(), course), enrolment_ids=[])
    return HomeworkList(homework=[_homework_summary(one, assignments) for one in totals])


def _homework_summary(totals: HomeworkTotals, assignments: Sequence[CourseAssignment]) -> HomeworkSummary:
    homework, terms = totals.homework, homework_terms(totals.homework)
    return HomeworkSummary(
        slug=homework.slug,
        title=homework.title,
        introduction=homework.introduction,
        published=homework.published,
        points=totals.possible,
        opens=terms.opens,
        due=terms.due,
        closes=terms.closes,
        attempts=terms.attempts,
        counts=terms.counts,
        feedback=terms.feedback,
        assignments=[one.slug for one in assignments if one.homework is homework],
    )


@operation("POST", "/courses/<course>/assignments/<slug>/task", Task)
def get_task(slug: str, body: Person) -> Task:
    """Get the task as one student sees it

    For a personal assignment, the first call draws the student's variant.
    """
    assignment = named_assignment(slug)
    if not is_visible(assignment, visit().received_at):
        raise RefusalError("This assignment is not open yet.", "not-open")
    enrolment = enrol_named(db(), current_course(), body.student, body.name)
    if not enrolment.active:
        raise RefusalError("This student is no longer in the course.", "not-enrolled")
    db().commit()
    return variant_for(db(), assignment, enrolment).task()


@operation("GET", "/courses/<course>/gradebook.csv", "text/csv")
def export_gradebook(query: GradebookChoices) -> Response:
    """Export the gradebook

    A row for each student, and a column of points for each assignment or homework."""
    by_homework = query.by == "homework"
    file = gradebook_csv(db(), current_course(), by_homework=by_homework, leavers=query.leavers)
    return Response(file, mimetype="text/csv")
