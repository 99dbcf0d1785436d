from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import func, select

from grader.courses.people.enrolments import enrol
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.store.tables.base import now
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Job, Submission
from tests.support.api import Caller, refusal
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases


def count(session, table):
    return session.scalar(select(func.count()).select_from(table))


def at_once(call, times=8):
    with ThreadPoolExecutor(times) as pool:
        return list(pool.map(call, range(times)))


@on_both_databases
def test_from_receipt_to_report(caller, classroom):
    receipt = caller.submit("s1", WRONG)
    assert receipt.status_code == 202
    queued = caller.read(receipt)
    assert (queued["id"], queued["status"], queued["report"]) == (receipt.json["id"], "queued", None)
    classroom.work_off_queue()
    graded = caller.read(receipt)
    assert (graded["status"], graded["student"], graded["answer"]) == ("graded", "s1", WRONG)
    assert graded["report"]["language"]["missing"] == list("xxzyy")
    assert graded["grade"]["score"] == graded["report"]["score"]


def test_case_matters_in_an_id_but_not_in_an_address(caller, classroom):
    known = classroom.person()
    known.external_id = "u7"
    classroom.session.commit()
    names = ["u7", " u7 ", known.user.email.upper(), "U7", "New@School.invalid", "new@school.invalid"]
    people = [caller.read(caller.submit(name, RIGHT))["enrolment"] for name in names]
    assert people[:3] == [known.id] * 3
    assert people[4] == people[5]
    assert len(set(people)) == 3


@on_both_databases
@pytest.mark.parametrize("student", ["s1", "s1@school.invalid"])
def test_racing_first_sights_enrol_one_person(caller, session, student):
    assert {
        reply.status_code for reply in at_once(lambda n: caller.submit(student, RIGHT, name=f"Name {n}"))
    } == {202}
    assert [count(session, table) for table in (User, Enrolment, Submission)] == [1, 1, 8]


def test_an_id_means_someone_else_in_another_course(app, caller, session):
    other = Classroom(session, "other")
    other.assignment()
    for each in (caller, Caller(app, other)):
        each.submit("s1", RIGHT, key="the same key")
    assert [count(session, table) for table in (User, Submission)] == [2, 2]


def test_an_account_from_elsewhere_is_neither_enrolled_nor_named_until_it_enters(caller, classroom, session):
    outsider = Classroom(session, "other").person(name="A Private Name", password=True).user
    outsider.email_confirmed = True
    session.commit()
    before = caller.read(caller.submit(outsider.email.upper(), RIGHT))
    assert before["student"] == outsider.email
    assert "Private" not in caller.get("gradebook.csv").text
    assert count(session, select(Enrolment).filter_by(user_id=outsider.id).subquery()) == 1

    assert enrol(session, classroom.course, outsider).id == before["enrolment"]
    session.commit()
    assert caller.read(caller.submit(outsider.email, RIGHT))["enrolment"] == before["enrolment"]
    assert count(session, User) == 1


def test_someone_who_only_claims_an_address_does_not_get_its_work(caller, classroom, session):
    claimant = Classroom(session, "other").person(password=True).user
    claimant.email_confirmed = False
    session.commit()
    work = caller.read(caller.submit(claimant.email, RIGHT))
    assert enrol(session, classroom.course, claimant).id != work["enrolment"]


@on_both_databases
def test_racing_repeats_give_one_submission(caller, session):
    replies = at_once(lambda _: caller.submit("s1", RIGHT, key="k"))
    assert {(reply.status_code, reply.json["id"]) for reply in replies} == {(202, replies[0].json["id"])}
    assert count(session, Job) == 1


@on_both_databases
@pytest.mark.parametrize("enrolled", [False, True])
def test_of_racing_bodies_with_one_key_one_wins(caller, classroom, session, enrolled):
    students = [classroom.person().user.email if enrolled else f"s{n}" for n in range(8)]
    replies = at_once(lambda n: caller.submit(students[n], RIGHT, key="k"))
    assert [refusal(reply) for reply in replies if reply.status_code != 202] == [(422, "key-reused")] * 7
    assert (count(session, Submission), count(session, Enrolment)) == (1, 8 if enrolled else 1)


def test_a_repeat_still_gets_its_receipt_when_no_new_answer_would(caller, classroom):
    classroom.assignment(attempts=1)
    first = caller.submit("s1", RIGHT, key="k")
    assert refusal(caller.submit("s1", RIGHT, key="other")) == (409, "no-attempts-left")
    classroom.assignment(due=now() - timedelta(seconds=1))
    assert caller.submit("s1", RIGHT, key="k").json["id"] == first.json["id"]
    assert refusal(caller.submit("s1", WRONG, key="k")) == (422, "key-reused")


def test_a_refused_answer_names_the_cause_and_enrols_nobody(caller, classroom, session):
    classroom.assignment("closed", due=now() - timedelta(days=1))
    classroom.assignment("later", opens=now() + timedelta(days=1))
    classroom.assignment("draft", publish=False)
    classroom.assignment("own", publish=False, kind="transform", forms=["cnf"], generate={})
    slugs = ("closed", "later", "draft", "own", "unknown")
    assert [refusal(caller.submit("s1", RIGHT, slug=slug)) for slug in slugs] == [
        (409, "closed"),
        (409, "not-open"),
        (409, "not-open"),
        (409, "not-open"),
        (404, "not-found"),
    ]
    assert refusal(caller.submit("s1", "ε" * (MAX_ANSWER_BYTES // 2 + 1))) == (413, "too-large")
    assert count(session, User) == 0


def test_a_student_who_was_removed_is_not_enrolled_again(caller, classroom):
    student = classroom.person()
    student.active = False
    classroom.session.commit()
    assert refusal(caller.submit(student.user.email, RIGHT)) == (409, "not-enrolled")
    task = caller.open("POST", "assignments/cnf/task", json={"student": student.user.email})
    assert refusal(task) == (409, "not-enrolled")


BAD_BODIES = [
    (b"", 400, "not JSON"),
    (b'{"student": "s", "answer": "x"', 400, "line 1"),
    (b'{"student": "s", "answer": "\xff"}', 400, "UTF-8"),
    (rb'{"student": "s", "answer": "\ud800"}', 400, "escape"),
    (rb'{"student": "\udc00", "answer": "x"}', 400, "surrogate"),
    (b"[" * 100_000, 400, "recursion"),
    (b"[]", 422, "object"),
    (b'{"student": "s"}', 422, "answer: Field required"),
    (b'{"student": 7, "answer": null}', 422, "student: Input should be a valid string. answer:"),
    (b'{"student": " ", "answer": "x"}', 422, "blank"),
    (rb'{"student": "a\nb", "answer": "x"}', 422, "one line"),
    (rb'{"student": "a\u0000", "answer": "x"}', 422, "control character"),
    (rb'{"student": "s", "answer": "S\u0000"}', 422, "NUL"),
    (b'{"student": "%s", "answer": "x"}' % (b"s" * 256), 422, "255"),
    (b" " * 20_000_000, 413, "too large: the limit is"),
]


@on_both_databases
def test_bad_bodies(caller, session):
    for body, status, cause in BAD_BODIES:
        reply = caller.open("POST", "assignments/cnf/submissions", data=body)
        assert reply.status_code == status, cause
        assert cause in reply.json["error"]["message"]
    for key in ("", "k" * 256):
        assert "idempotency-key" in caller.submit("s", RIGHT, key=key).json["error"]["message"]
    assert count(session, Submission) == 0


def test_a_body_from_powershell_or_plain_curl_is_taken(caller):
    body = '\N{BYTE ORDER MARK}{"student": "Zoë 😀", "answer": "S → ε", "our_own": 1}'.encode()
    receipt = caller.open(
        "POST", "assignments/cnf/submissions", data=body, content_type="application/x-www-form-urlencoded"
    )
    assert (caller.read(receipt)["student"], caller.read(receipt)["answer"]) == ("Zoë 😀", "S → ε")
