"""Working out the grade: the best or last attempt, less its late penalty, unless staff override it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, bindparam, event, exists, func, or_, select, true, update
from sqlalchemy.orm import Session, joinedload, object_session

from grader.courses.grades.events import announce_grade_changes
from grader.courses.grades.passback import offer_grades
from grader.courses.grades.rows import hold_grades, lock_grades
from grader.courses.grades.terms import StudentTerms, closing_date_to_keep, terms_of
from grader.courses.people.students import IS_STUDENT
from grader.exercises.report import Verdict
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, RevisionCause, Status, Submission

# The submissions that staff's lists and statistics cover. A query must join their enrolments.
IS_CLASS_WORK = and_(IS_STUDENT, ~Submission.is_try_out)
ITS_GRADE = and_(
    Grade.assignment_id == Submission.assignment_id, Grade.enrolment_id == Submission.enrolment_id
)
AWAITS_REVIEW = and_(
    Submission.staff_score.is_(None),
    or_(Submission.status == "failed", Submission.verdict == "undecided"),
    ~Submission.is_written,
    ~Submission.is_try_out,
)
_WITH_COURSE = (
    select(CourseAssignment)
    .filter_by(id=bindparam("id"))
    .options(joinedload(CourseAssignment.course))
    .execution_options(populate_existing=True)
)


class SubmissionFacts(NamedTuple):
    """The columns of a submission that its grade depends on."""

    id: int
    received_at: datetime
    status: Status
    verdict: Verdict | None
    score: float | None
    staff_score: float | None
    is_written: bool = False

    @property
    def is_attempt(self) -> bool:
        """Whether it counts against the limit. Unreadable answers and failed gradings do not."""
        return self.status != "failed" and self.verdict != "unreadable"

    @property
    def awaits_review(self) -> bool:
        is_open = self.status == "failed" or (self.verdict == "undecided" and not self.is_written)
        return is_open and self.staff_score is None

    @property
    def earned(self) -> float | None:
        if self.staff_score is not None:
            return self.staff_score
        return self.score if self.verdict in ("correct", "incorrect") else None


FACT_COLUMNS = [getattr(Submission, name) for name in SubmissionFacts._fields]
_SUBMISSIONS = select(Submission.enrolment_id, *FACT_COLUMNS).where(
    Submission.assignment_id == bindparam("assignment"),
    Submission.enrolment_id.in_(bindparam("enrolments")),
    ~Submission.is_try_out,
)


class Counted(NamedTuple):
    score: float
    attempt: SubmissionFacts


def counted_attempt(terms: StudentTerms, submissions: Sequence[SubmissionFacts]) -> Counted | None:
    scored = [
        Counted(terms.after_penalty(one.earned, one.received_at), one)
        for one in sorted(submissions, key=lambda one: (one.received_at, one.id))
        if one.earned is not None
    ]
    if not scored:
        return None
    return scored[-1] if terms.counts == "last" else max(scored, key=lambda counted: counted.score)


def may_change_grade(
    terms: StudentTerms, unscored: SubmissionFacts, score: float | None, counted: tuple[datetime, int] | None
) -> bool:
    """Whether a submission that awaits its score could change a grade that is not overridden.

    `counted` is the time and id of the attempt that counts now.
    """
    if score is None or counted is None:
        return True
    most = terms.after_penalty(1, unscored.received_at)
    if terms.counts == "best":
        return most > score
    return (unscored.received_at, unscored.id) > counted and max(most, score) > 0


def worth_marking(terms: StudentTerms, submissions: Sequence[SubmissionFacts]) -> list[SubmissionFacts]:
    """The written answers that no later one replaces.

    Where the best attempt counts, an answer is not replaced by one with a greater late penalty.
    """
    latest = {
        terms.counts == "best" and terms.after_penalty(1, one.received_at): one
        for one in sorted(submissions, key=lambda one: (one.received_at, one.id))
        if one.is_written
    }
    return list(latest.values())


def fill_in(grade: Grade, terms: StudentTerms, submissions: Sequence[SubmissionFacts]) -> None:
    """Set the columns of the grade that follow from these submissions."""
    counted = counted_attempt(terms, submissions)
    earned = counted.score if counted else None
    grade.score = earned if grade.override_score is None else grade.override_score
    grade.counted_submission_id = counted.attempt.id if counted else None
    grade.days_late = terms.days_late(counted.attempt.received_at) if counted else 0
    grade.scored_by_staff = counted is not None and counted.attempt.staff_score is not None
    grade.attempts_used = sum(one.is_attempt for one in submissions)
    grade.awaits_review = any(one.awaits_review for one in submissions)
    place = (counted.attempt.received_at, counted.attempt.id) if counted else None
    grade.awaits_marking = grade.override_score is None and any(
        one.staff_score is None and may_change_grade(terms, one, earned, place)
        for one in worth_marking(terms, submissions)
    )


def note_revision(
    grade: Grade, terms: StudentTerms, before: float | None, cause: RevisionCause | None
) -> None:
    """Keep what the student is to be told of a change: nothing, unless they could see the earlier score."""
    if cause and before is not None and terms.feedback_at(now()) != "none":
        grade.revised_at, grade.revised_from, grade.revision_cause = now(), before, cause
    else:
        grade.revised_at = grade.revised_from = grade.revision_cause = None


def refresh_grade(
    session: Session, grade: Grade, *, announce: bool = True, cause: RevisionCause | None = None
) -> None:
    refresh_grades(session, grade.assignment_id, [grade], announce=announce, cause=cause)


def refresh_class(
    session: Session, assignment: CourseAssignment, earlier: StudentTerms | None = None
) -> None:
    """Work out the grades on the assignment again, after its terms have changed from `earlier`."""
    lock(session, assignment)
    hold_grades(session, assignment.id)  # waits for results that are being stored under the earlier terms
    terms = terms_of(assignment)
    which = _may_differ(assignment.id, earlier, terms) if earlier else true()
    of_the_class = Grade.assignment_id == assignment.id
    grades = lock_grades(session, of_the_class & which)
    for grade in grades:
        if earlier and grade.extended_due:
            grade.extended_closes = closing_date_to_keep(grade, earlier, terms)
    points_changed = earlier is not None and earlier.points != terms.points
    previous = _work_out(session, assignment, grades, "terms", points_changed=points_changed)
    announce_grade_changes(session, assignment, previous)
    if earlier and _decides_visibility(earlier) != _decides_visibility(terms):
        pass_back(session, of_the_class)
    else:
        offer_grades(session, assignment, grades)


def _decides_visibility(terms: StudentTerms) -> object:
    """The terms that say from when a score is shown, and so sent to an LMS."""
    return terms.opens, terms.feedback == "none" and (terms.closes, terms.feedback_once_closed)


def _may_differ(assignment_id: int, before: StudentTerms, after: StudentTerms) -> ColumnElement[bool]:
    """The grades that new terms can change: those with an extension, a late answer or a choice of answers."""
    if before.points != after.points:
        return true()
    authors = select(Submission.enrolment_id).filter_by(assignment_id=assignment_id)
    reasons: list[ColumnElement[bool]] = [Grade.extended_due.is_not(None)]
    dues = [due for due in (before.due, after.due) if due]
    if dues and (before.due, before.late_penalty) != (after.due, after.late_penalty):
        reasons.append(Grade.enrolment_id.in_(authors.where(Submission.received_at > min(dues))))
    if before.counts != after.counts:
        reasons.append(
            Grade.enrolment_id.in_(authors.group_by(Submission.enrolment_id).having(func.count() > 1))
        )
    return or_(*reasons)


def refresh_grades(
    session: Session,
    assignment_id: int,
    grades: Sequence[Grade],
    *,
    announce: bool = True,
    cause: RevisionCause | None = None,
) -> None:
    """Work out locked grades again from their submissions, in bulk, since the locks hold up new answers.

    Webhooks are told of each change. Pass `announce=False` when announcing the submission instead.
    With a `cause`, students are told too.
    """
    assignment = _reload(session, assignment_id)
    previous = _work_out(session, assignment, grades, cause)
    if announce:
        announce_grade_changes(session, assignment, previous)
    offer_grades(session, assignment, grades)  # even if unchanged: they may have become visible


def pass_back(session: Session, which: ColumnElement[bool]) -> None:
    """Queue these grades for the LMS, for example after a student or a column has been linked."""
    assignment_of = attrgetter("assignment_id")
    for assignment_id, grades in groupby(
        sorted(lock_grades(session, which), key=assignment_of), assignment_of
    ):
        offer_grades(session, _reload(session, assignment_id), list(grades))


def _reload(session: Session, assignment_id: int) -> CourseAssignment:
    """Read the assignment again: its terms may have changed while the caller waited for a lock."""
    return session.scalars(_WITH_COURSE, {"id": assignment_id}).one()


def _work_out(
    session: Session,
    assignment: CourseAssignment,
    grades: Sequence[Grade],
    cause: RevisionCause | None,
    *,
    points_changed: bool = False,
) -> dict[Grade, float | None]:
    """Update each grade from its submissions. Returns the earlier score of each that changed."""
    whose = {"assignment": assignment.id, "enrolments": [grade.enrolment_id for grade in grades]}
    submissions = defaultdict(list)
    for enrolment_id, *columns in session.execute(_SUBMISSIONS, whose):
        submissions[enrolment_id].append(SubmissionFacts(*columns))

    previous, wanted = {}, set[int]()
    for grade in grades:
        terms, before = terms_of(assignment, grade), grade.score
        fill_in(grade, terms, submissions[grade.enrolment_id])
        wanted.update(one.id for one in worth_marking(terms, submissions[grade.enrolment_id]))
        if grade.score != before:
            note_revision(grade, terms, before, cause)
        if grade.score != before or (points_changed and grade.score is not None):
            grade.changed_at, previous[grade] = now(), before
    if wanted:
        written = {one.id for own in submissions.values() for one in own if one.is_written}
        _set_replaced(session, wanted, False)
        _set_replaced(session, written - wanted, True)
    return previous


def _set_replaced(session: Session, submission_ids: set[int], state: bool) -> None:
    differing = RubricMark.submission_id.in_(submission_ids), RubricMark.is_replaced != state
    session.execute(update(RubricMark).where(*differing).values(is_replaced=state))


# The first release counted try-outs in staff's own grades, and an upgrade changes no stored grade. So those
# are worked out again when their owner becomes a student, whichever code changes the role.
@event.listens_for(Enrolment.role, "set")
def _note_new_student(enrolment: Enrolment, role: str, earlier: object, _initiator: object) -> None:
    if role == "student" != earlier and (session := object_session(enrolment)):
        session.info.setdefault("new students", set()).add(enrolment.id)


@event.listens_for(Session, "before_commit", insert=True)  # before homework totals are offered
def _recount_new_students(session: Session) -> None:
    if students := session.info.pop("new students", None):
        tried_out = exists().where(ITS_GRADE, Submission.is_try_out)
        for grade in lock_grades(session, Grade.enrolment_id.in_(students) & tried_out):
            refresh_grade(session, grade)
