"""Whatever staff and a student do, in whatever order, the product agrees with a small model of the rules."""

from datetime import UTC, datetime, timedelta
from itertools import count

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.authoring.bundles import bundle_of
from grader.courses.coursework.authoring.importing import import_uploads
from grader.courses.coursework.authoring.parts import follow_homework, put_in, take_out
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import save_homework
from grader.courses.coursework.own_work import standings_of
from grader.courses.errors import RefusalError
from grader.courses.grades import regrading
from grader.courses.grades.adjustments import KEEP, grant_allowance, override_grade, score_submissions
from grader.courses.grades.homework_allowances import grant_homework_allowance
from grader.courses.grades.terms import read_deadline
from grader.courses.people.students import Student
from grader.courses.reports.gradebook import gradebook_for
from grader.exercises.assignment import Assignment
from grader.exercises.report import Report
from tests.support.classroom import Classroom, source
from tests.support.homework import make_homework
from tests.support.terms_model import DAY, Allowance, Model, Sent, end_of, on_the_clock, outcome_of

ZONE = "America/New_York"
DAYS = ["2026-10-30", "2026-10-31", "2026-11-01", "2026-11-02", "2026-11-04"]
WRITTEN = [day + time for day in DAYS for time in ("T01:30:00", "T17:00:00", "T23:59:00", "")]
DATES = st.lists(st.sampled_from(WRITTEN), min_size=2, max_size=2).map(
    lambda pair: dict(zip(("due", "closes"), sorted(pair, key=on_the_clock), strict=True))
)
RULES = st.fixed_dictionaries(
    {
        "attempts": st.sampled_from([4, 2]),
        "counts": st.sampled_from(["last", "best"]),
        "late_penalty": st.sampled_from([10, 60, 0]),
    }
)
ANSWERS = st.sampled_from(["a", "b", "undecided", "unreadable", "failed"])
SCORES = st.sampled_from([0.8, 0, None])


def made_up_grading(assignment, answer):
    verdict, score = outcome_of(answer, assignment.grammar[-1])
    if verdict == "failed":
        raise MemoryError
    return Report(verdict=verdict, score=score or 0, summary="Made up.")


class Semester(RuleBasedStateMachine):
    _courses = count()

    def __init__(self, session):
        super().__init__()
        self.session, self.room = session, Classroom(session, f"course-{next(self._courses)}")
        self.room.course.time_zone = ZONE
        self.staff, self.person = self.room.person("instructor").user, self.room.person()
        self.now, self.reference, self.submissions = datetime(2026, 10, 29), "a", []

    @initialize(dates=DATES, rules=RULES, shared=st.tuples(DATES, RULES), is_part=st.booleans())
    def publish(self, dates, rules, shared, is_part):
        self.model = Model(dates | rules, shared[0] | shared[1])
        self.homework = make_homework(self.room, [], **self.model.shared)
        self.task = self.room.assignment(grammar="S -> a")
        self.task.solution_released, self.task.imported_source = True, self.task.source
        self.edit(dates | rules)
        if is_part:
            self.move(keep_terms=False)

    @rule(keys=DATES | RULES)
    def edit(self, keys):
        save_assignment(self.session, self.room.course, "cnf", with_keys(self.task.source, keys), self.staff)
        self.model.change_terms(own=self.model.own | keys)

    @rule(keys=DATES | RULES)
    def edit_the_homework(self, keys):
        save_homework(self.session, self.homework, with_keys(self.homework.source, keys), self.staff)
        self.model.change_terms(shared=self.model.shared | keys)

    @rule(keep_terms=st.booleans())
    def move(self, keep_terms):
        if self.model.is_part:
            take_out(self.session, self.homework, [self.task], self.staff)
            self.model.change_terms(own=self.model.keys, is_part=False)
        else:
            put_in(self.session, self.homework, [self.task], self.staff, keep_terms=keep_terms)
            self.model.put_in(keep_terms)

    @precondition(lambda self: self.model.is_part)
    @rule(own=st.dictionaries(st.sampled_from(["due", "closes"]), st.sampled_from(WRITTEN), max_size=1))
    def follow_the_homework_but_for_one_date(self, own):
        follow_homework(self.session, self.task, self.staff)
        self.model.change_terms(own={})
        self.edit(own)

    @rule(until=st.sampled_from([*reversed(WRITTEN), ""]), extra_attempts=st.integers(0, 2))
    def extend_the_homework(self, until, extra_attempts):
        if until and on_the_clock(until) <= on_the_clock(self.model.shared["due"]):
            until = ""
        due = read_deadline(until, ZONE)
        grant_homework_allowance(
            self.session, self.homework, self.person, due=due, extra_attempts=extra_attempts, actor=self.staff
        )
        self.model.extend_homework(Allowance(on_the_clock(until) if until else None, extra_attempts))

    @rule(reference=st.sampled_from("ba"))
    def import_a_file_without_terms(self, reference):
        bundle = bundle_of([("cnf.toml", source(grammar=f"S -> {reference}").encode())])
        import_uploads(self.session, self.room.course, bundle, self.staff, replace=True)
        self.reference = reference

    @rule(answer=ANSWERS, is_graded_at_once=st.booleans())
    def submit(self, answer, is_graded_at_once):
        refusal = None
        try:
            self.submissions.append(
                self.room.submit(self.task, self.person, answer, at=self.now.replace(tzinfo=UTC))
            )
        except RefusalError as error:
            refusal = error.code
        assert refusal == self.model.refusal(self.now)
        if not refusal:
            self.model.sent.append(Sent(self.now, answer, self.reference, not self.model.is_student))
        if is_graded_at_once:
            self._grade_what_waits()

    def _grade_what_waits(self):
        self.room.work_off_queue()
        for one in self.model.sent:
            one.state, one.score = outcome_of(one.answer, one.reference)

    @rule(
        deadline=st.integers(0, 4),
        seconds=st.sampled_from([-30, -0.5, 0, -2700, 3600]),
        answer=st.sampled_from("ab"),
    )
    def answer_near_a_deadline(self, deadline, seconds, answer):
        deadlines = sorted({*self.model.dates, *self.model.class_dates, self.model.dates[0] + DAY})
        moments = [end_of(one) + timedelta(seconds=seconds) for one in deadlines]
        ahead = [moment for moment in moments if moment > self.now] or [self.now]
        self.now = ahead[deadline // 3 % len(ahead)]
        self.submit(answer, is_graded_at_once=True)

    @rule(until=st.sampled_from([*reversed(WRITTEN), ""]), extra_attempts=st.integers(0, 2))
    def extend(self, until, extra_attempts):
        moment = on_the_clock(until) if until else None
        is_allowed = moment in (None, self.model.extension) or moment > self.model.class_dates[0]
        given, shared = self.model.on_part, self.model.on_homework
        if (moment and moment == shared.until) or 0 < extra_attempts == shared.attempts:
            return  # it could not be told from the homework's
        due = read_deadline(until, ZONE) if is_allowed else KEEP
        grant_allowance(
            self.session, self.task, self.person, due=due, extra_attempts=extra_attempts, actor=self.staff
        )
        self.model.extend(moment if is_allowed else self.model.extension)
        self.model.extra_attempts = extra_attempts
        self.model.on_part = Allowance(moment if is_allowed else given.until, extra_attempts)

    @precondition(lambda self: self.model.extension)
    @rule(due=st.sampled_from(WRITTEN))
    def put_off_the_due_date(self, due):
        keys, had = self.model.keys, self._standing().terms
        self.edit({key: max(keys[key], due, key=on_the_clock) for key in ("due", "closes")})
        has = self._standing().terms
        assert has.due >= had.due
        assert has.closes >= had.closes

    @rule(answer=ANSWERS, stays=st.sampled_from([False, False, True]))
    def answer_as_staff(self, answer, stays):
        self._become("assistant")
        self.submit(answer, is_graded_at_once=False)
        self._become("assistant" if stays else "student")

    def _become(self, role):
        self.person.role, self.model.is_student = role, role == "student"
        self.session.commit()

    @rule(score=st.sampled_from([None, 0.3]))
    def override(self, score):
        override_grade(self.session, self.task, self.person, score, "", self.staff)
        self.model.override = score

    @precondition(lambda self: self.submissions)
    @rule(which=st.integers(0, 9), score=SCORES)
    def score_an_answer(self, which, score):
        which %= len(self.submissions)
        score_submissions(self.session, [self.submissions[which]], score, "", self.staff)
        self.model.sent[which].staff_score = score

    @precondition(lambda self: self.submissions)
    @rule(drop=st.booleans())
    def regrade(self, drop):
        regrade = regrading.propose_regrade(self.session, self.task, self.staff)
        self._grade_what_waits()
        preview = regrading.changes_in(self.session, regrade)
        regrading.apply_regrade(self.session, regrade, self.staff, drop_staff_scores=drop)
        while regrading.apply_next_batch(self.session):
            pass
        for one in self.model.sent:
            earlier, one.reference = one.state, self.reference
            one.state, one.score = outcome_of(one.answer, one.reference)
            if drop and one.state != earlier and not one.is_try_out:
                one.staff_score = None
        for change in preview:
            assert (change.score_if_dropped if drop else change.new_score) == self.model.grade()

    def _standing(self):
        [standing] = standings_of(self.session, self.person, self.now.replace(tzinfo=UTC))
        return standing

    @invariant()
    def the_gradebook_and_the_student_see_what_the_model_does(self):
        self.session.commit()
        model = self.model
        [cell] = gradebook_for(self.session, [Student.of(self.person)], [self.task]).row(self.person.id)
        assert (cell.score, cell.attempts, not cell.is_settled) == (
            model.grade(),
            model.attempts,
            model.is_pending,
        )
        if model.is_student:
            standing = self._standing()
            assert standing.score == model.grade()
            assert (standing.obstacle and standing.obstacle.code) == model.refusal(self.now)
            assert standing.solution_shown == model.sees_released_solution(self.now)
            ends = [
                (one + timedelta(seconds=1)).replace(tzinfo=None)
                for one in (standing.terms.due, standing.terms.closes)
            ]
            assert ends == list(map(end_of, model.dates))


def test_the_product_agrees_with_the_model(session, monkeypatch):
    monkeypatch.setattr(Assignment, "grade", made_up_grading)
    run_state_machine_as_test(
        lambda: Semester(session), settings=settings(max_examples=6, stateful_step_count=25)
    )
