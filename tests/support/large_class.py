"""A made-up class of any size, written straight into the tables, and the address of each of its pages."""

from collections import defaultdict
from datetime import timedelta
from random import Random
from types import SimpleNamespace
from typing import NamedTuple

from flask import url_for
from sqlalchemy import event, insert, literal, select

from grader.courses.grades.counting import SubmissionFacts, fill_in
from grader.courses.grades.mistakes import mistake_in
from grader.courses.grades.terms import terms_of
from grader.courses.integrations.tokens import create_token
from grader.exercises.loading import parse_assignment
from grader.store.tables.base import now
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import Enrolment, User
from grader.store.tables.service import AuditEntry
from grader.store.tables.work import Grade, Job, Regrade, Result, Submission
from tests.support.classroom import RIGHT, UNREADABLE, WRONG, source
from tests.support.homework import make_homework

ANSWERS = [
    RIGHT,
    WRONG,
    UNREADABLE,
    "S -> x S y | z",
    RIGHT.replace(" | z", ""),
    *(f"{RIGHT}S -> {terminal}\n" for terminal in "abcdefgh"),
]
PROOF = "Suppose that $L$ is regular, and let $w = a^p b^p$."
WRITTEN = {"kind": "written", "rubric": [{"points": 10, "text": "It is right.", "id": "right"}]}
# Pages that show one row whatever the class, and need something that this class lacks.
NOT_VISITED = {"integrations.delivery"}


class LargeClass(NamedTuple):
    instructor: Enrolment
    student: Enrolment
    submission: Submission
    written: Submission
    token: str


def fill(classroom, students, homeworks, problems, submissions):
    """Nearly everyone has tried every task. A few answers are queued or failed, and a regrade waits.

    The last problem of each homework is written. It is marked, except on the last homework.
    """
    session, course, chance = classroom.session, classroom.course, Random(0)
    instructor = classroom.person("instructor", admin=True)
    dates = {"due": now() - timedelta(days=1), "closes": now() + timedelta(days=9), "late_penalty": 5}
    tasks = [
        classroom.assignment(f"task-{n}", title=f"Task {n}", **({} if (n + 1) % problems else WRITTEN))
        for n in range(homeworks * problems)
    ]
    for n in range(homeworks):
        make_homework(classroom, tasks[n * problems :][:problems], f"week-{n}", title=f"Week {n}", **dates)
    tasks[0].solution_released, course.practice = True, "on"
    pairs = [(task, student) for student in _enrol(classroom, students) for task in tasks]
    pairs = [pair for index, pair in enumerate(pairs) if index % 13 != 12]
    reports = {answer: parse_assignment(source()).grade(answer) for answer in ANSWERS}
    outcomes = [
        {"answer": answer, "verdict": report.verdict, "score": report.score, "mistake": mistake_in(report)}
        for answer, report in reports.items()
    ]
    reports[PROOF] = parse_assignment(source(**WRITTEN)).grade(PROOF)
    rows = []
    # In a class of any size, the first student has a right and a wrong answer to the first task.
    senders = [pairs[0], *pairs, *chance.choices(pairs, k=submissions - len(pairs) - 1)]
    for index, (task, student) in enumerate(senders):
        status = {2: "failed", 3: "queued"}.get(index % 500, "graded")
        outcome = chance.choice(outcomes + outcomes[:2] * 4) if index > 1 else outcomes[index]
        row = {"course_id": course.id, "assignment_id": task.id, "enrolment_id": student, "version": 1}
        row |= {"is_written": task.kind == "written", "staff_score": None}
        if row["is_written"]:
            status, outcome = "graded", {"answer": PROOF, "verdict": "undecided", "score": 0, "mistake": None}
            row["staff_score"] = None if task is tasks[-1] else chance.randrange(11) / 10
        elif status != "graded":
            outcome = dict.fromkeys(outcome) | {"answer": RIGHT}
        moment = now() - timedelta(days=chance.uniform(0, 14))
        failure = "Made up." if status == "failed" else None
        rows.append(row | outcome | {"status": status, "failure": failure, "received_at": moment})
    session.execute(Submission.__table__.insert(), sorted(rows, key=lambda row: row["received_at"]))
    _add_grades(session, tasks)
    _add_results(session, tasks[0], reports)
    _add_marks(session, course)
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
    written = session.scalars(select(Submission).filter_by(assignment_id=tasks[-1].id).limit(1)).one()
    return LargeClass(instructor, submission.enrolment, submission, written, token)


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
            grade = SimpleNamespace(assignment_id=task.id, enrolment_id=student, override_score=None)
            fill_in(grade, terms, history)
            grades.append(vars(grade))
        session.execute(Grade.__table__.insert(), grades)


def _add_marks(session, course):
    written = select(Submission.id, Submission.assignment_id, Submission.staff_score)
    marks = [
        {"submission_id": number, "assignment_id": task, "score": score}
        | {"ticks": {} if score is None else {"right": False}, "adjustment": (score or 0) * 10}
        | dict.fromkeys(("is_complete", "is_released"), score is not None)
        for number, task, score in session.execute(written.filter_by(course_id=course.id, is_written=True))
    ]
    session.execute(RubricMark.__table__.insert(), marks)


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
        "dashboards.gradebook": [
            *("?q=student+1&sort=total&order=down", "?assignment=task-0&state=stuck"),
            *("?sort=h:week-0", "?homework=week-0", "?by=assignment"),
        ],
        "homework.printable": ["?solutions=worked"],
        "api.export_gradebook": ["?by=homework"],
        "dashboards.submission_list": ["?q=student&counted=on&page=9"],
        "dashboards.export": ["?form=canvas", "?form=moodle&by=homework"],
        "dashboards.download": ["?form=canvas", "?form=moodle", "?form=canvas&by=homework"],
        "dashboards.audit": ["?page=999"],
    }
    for rule in app.url_map.iter_rules():
        name = rule.endpoint
        wanted = "course" in rule.arguments or name in ("home.index", "admin.index")
        if wanted and "GET" in rule.methods and name not in NOT_VISITED:
            known = values | _own_values(rule, large)
            with app.test_request_context():
                url = url_for(name, **{argument: known[argument] for argument in rule.arguments})
            visitor = (
                large.student if name.startswith(("student.", "homework.", "practice.")) else large.instructor
            )
            for query in ["", *queries.get(name, [])]:
                yield Visit(name + query, url + query, visitor, large.token)


def _own_values(rule, large):
    if rule.endpoint.startswith("people."):
        return {"number": large.student.id}
    if rule.endpoint.startswith("marking."):
        return {"slug": large.written.assignment.slug, "number": large.written.id}
    return {"slug": large.submission.assignment.homework.slug} if "/homework/" in rule.rule else {}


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
