"""A made-up class of any size, written straight into the tables, and the address of each of its pages."""

from collections import defaultdict
from datetime import timedelta
from random import Random
from typing import NamedTuple

from flask import url_for
from sqlalchemy import event, insert, literal, select

from grader.courses.grades.counting import SubmissionFacts, counted_attempt
from grader.courses.grades.mistakes import mistake_in
from grader.courses.grades.terms import terms_of
from grader.courses.integrations.tokens import create_token
from grader.exercises.loading import parse_assignment
from grader.store.tables.base import now
from grader.store.tables.people import Enrolment, User
from grader.store.tables.service import AuditEntry
from grader.store.tables.work import Grade, Job, Regrade, Result, Submission
from tests.support.classroom import RIGHT, UNREADABLE, WRONG, source

ANSWERS = [
    RIGHT,
    WRONG,
    UNREADABLE,
    "S -> x S y | z",
    RIGHT.replace(" | z", ""),
    *(f"{RIGHT}S -> {terminal}\n" for terminal in "abcdefgh"),
]
# Pages that show one row whatever the class, and need something that this class lacks.
NOT_VISITED = {"integrations.delivery"}


class LargeClass(NamedTuple):
    instructor: Enrolment
    student: Enrolment
    submission: Submission
    token: str


def fill(classroom, students, assignments, submissions):
    """Nearly everyone has tried every task. A few answers are queued or failed, and a regrade waits."""
    session, course, chance = classroom.session, classroom.course, Random(0)
    instructor = classroom.person("instructor", admin=True)
    dates = {"due": now() - timedelta(days=1), "closes": now() + timedelta(days=9), "late_penalty": 5}
    tasks = [classroom.assignment(f"task-{n}", title=f"Task {n}", **dates) for n in range(assignments)]
    tasks[0].solution_released, course.practice = True, "on"
    pairs = [(task, student) for student in _enrol(classroom, students) for task in tasks]
    pairs = [pair for index, pair in enumerate(pairs) if index % 13 != 12]
    reports = {answer: parse_assignment(source()).grade(answer) for answer in ANSWERS}
    outcomes = [
        {"answer": answer, "verdict": report.verdict, "score": report.score, "mistake": mistake_in(report)}
        for answer, report in reports.items()
    ]
    rows = []
    # In a class of any size, the first student has a right and a wrong answer to the first task.
    senders = [pairs[0], *pairs, *chance.choices(pairs, k=submissions - len(pairs) - 1)]
    for index, (task, student) in enumerate(senders):
        status = {2: "failed", 3: "queued"}.get(index % 500, "graded")
        outcome = chance.choice(outcomes + outcomes[:2] * 4) if index > 1 else outcomes[index]
        if status != "graded":
            outcome = dict.fromkeys(outcome) | {"answer": RIGHT}
        row = {"course_id": course.id, "assignment_id": task.id, "enrolment_id": student, "version": 1}
        moment = now() - timedelta(days=chance.uniform(0, 14))
        failure = "Made up." if status == "failed" else None
        rows.append(row | outcome | {"status": status, "failure": failure, "received_at": moment})
    session.execute(Submission.__table__.insert(), sorted(rows, key=lambda row: row["received_at"]))
    _add_grades(session, tasks)
    _add_results(session, tasks[0], reports)
    queued = select(Submission.id, Submission.version, Submission.received_at)
    queued = queued.filter_by(course_id=course.id, status="queued")
    session.execute(insert(Job).from_select(["submission_id", "version", "turn"], queued))
    entry = {
        "course_id": course.id,
        "actor_id": instructor.user_id,
        "action": "grade.overridden",
        "detail": "…",
    }
    entries = [entry | {"assignment_id": task.id, "enrolment_id": student} for task, student in pairs[::3]]
    session.execute(insert(AuditEntry), entries)
    token = create_token(session, course, "benchmark", None)
    session.commit()
    shown = select(Submission).filter_by(assignment_id=tasks[0].id, enrolment_id=pairs[0][1], answer=WRONG)
    submission = session.scalars(shown).first()
    return LargeClass(instructor, submission.enrolment, submission, token)


def _enrol(classroom, count):
    session, course = classroom.session, classroom.course
    people = [{"name": f"Made-up Student {n}", "email": f"s{n}@{course.slug}.invalid"} for n in range(count)]
    users = sorted(session.scalars(insert(User).returning(User.id), people))
    places = [
        {"course_id": course.id, "user_id": user, "role": "student", "section": "ABCD"[n % 4]}
        | {"external_id": f"id{n}" if n % 2 else None}
        for n, user in enumerate(users)
    ]
    return sorted(session.scalars(insert(Enrolment).returning(Enrolment.id), places))


def _add_grades(session, tasks):
    for task in tasks:
        histories, terms, grades = defaultdict(list), terms_of(task), []
        attempts = select(
            Submission.enrolment_id, *(getattr(Submission, name) for name in SubmissionFacts._fields)
        )
        for student, *columns in session.execute(attempts.where(Submission.assignment_id == task.id)):
            histories[student].append(SubmissionFacts(*columns))
        for student, history in histories.items():
            counted = counted_attempt(terms, history)
            grades.append(
                {
                    "assignment_id": task.id,
                    "enrolment_id": student,
                    "score": counted and counted.score,
                    "counted_submission_id": counted and counted.attempt.id,
                    "days_late": terms.days_late(counted.attempt.received_at) if counted else 0,
                    "attempts_used": sum(attempt.is_attempt for attempt in history),
                    "awaits_review": any(attempt.status == "failed" for attempt in history),
                }
            )
        session.execute(Grade.__table__.insert(), grades)


def _add_results(session, regraded, reports):
    """In the regrade, every answer becomes right."""
    regrade = Regrade(assignment=regraded, version=1)
    session.add(regrade)
    session.flush()
    graded = select(Submission.id).filter_by(course_id=regraded.course_id, status="graded")
    for answer, report in reports.items():
        _copy_result(session, graded.filter_by(answer=answer), report, is_current=True)
    again = graded.filter_by(assignment_id=regraded.id)
    _copy_result(session, again, reports[RIGHT], is_current=False, regrade_id=regrade.id)
    regrade.size = len(session.scalars(again).all())


def _copy_result(session, submissions, report, **columns):
    columns |= {"version": 1, "verdict": report.verdict, "score": report.score}
    columns["report_json"] = report.model_dump(mode="json")
    values = (literal(value, Result.__table__.c[name].type) for name, value in columns.items())
    session.execute(insert(Result).from_select(["submission_id", *columns], submissions.add_columns(*values)))


class Visit(NamedTuple):
    name: str
    url: str
    visitor: Enrolment
    token: str


def visits_to(app, large):
    """Every GET route of a course, the lists of people and courses, and the costlier searches."""
    submission = large.submission
    values = {
        "course": large.student.course.slug,
        "slug": submission.assignment.slug,
        "number": submission.id,
        "student": large.student.id,
        "key": submission.mistake,
    }
    queries = {
        "dashboards.gradebook": ["?q=student+1&sort=total&order=down", "?assignment=task-0&state=stuck"],
        "dashboards.submission_list": ["?q=student&counted=on&page=9"],
        "dashboards.export": ["?form=canvas"],
        "dashboards.download": ["?form=canvas", "?form=moodle"],
        "dashboards.audit": ["?page=999"],
    }
    for rule in app.url_map.iter_rules():
        name = rule.endpoint
        wanted = "course" in rule.arguments or name in ("home.index", "admin.index")
        if wanted and "GET" in rule.methods and name not in NOT_VISITED:
            known = values | ({"number": large.student.id} if name.startswith("people.") else {})
            with app.test_request_context():
                url = url_for(name, **{argument: known[argument] for argument in rule.arguments})
            visitor = large.student if name.startswith(("student.", "practice.")) else large.instructor
            for query in ["", *queries.get(name, [])]:
                yield Visit(name + query, url + query, visitor, large.token)


def fetch(app, visit):
    """The page, and how many queries it took."""
    client, engine, queries = app.test_client(), app.extensions["grader"].database.engine, []
    with client.session_transaction() as cookie:
        cookie["_user_id"] = visit.visitor.user.session_key

    def count(*details):
        queries.append(details)

    event.listen(engine, "before_cursor_execute", count)
    response = client.get(
        visit.url, headers={"Authorization": f"Bearer {visit.token}"}, follow_redirects=True
    )
    event.remove(engine, "before_cursor_execute", count)
    assert response.status_code == 200, f"{visit.url}: {response.status}"
    return response, len(queries)
