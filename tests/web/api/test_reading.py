import csv
from datetime import timedelta

from sqlalchemy import select

from grader.courses.grades.variants import variant_for
from grader.courses.integrations.tokens import revoke_token, tokens_of
from grader.store.tables.base import now
from grader.store.tables.people import Enrolment
from grader.web.views.api.operations import OPERATIONS
from tests.support.api import Caller, refusal
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases


def guarded_calls(submission_id):
    for operation in OPERATIONS:
        if operation.proof == "token":
            path = operation.rule.replace("<course>", "theory").replace("<slug>", "cnf")
            yield operation.method, "/api/v1" + path.replace("<int:id>", str(submission_id))


def test_every_call_needs_a_live_token_of_the_course(app, caller, classroom, session, client_for):
    calls = list(guarded_calls(caller.submit("s1", RIGHT).json["id"]))
    stranger, signed_in = Caller(app, Classroom(session, "other")), client_for(classroom.person("instructor"))
    for method, path in calls:
        assert caller.open(method, path).status_code in (200, 400)
        expected = (403, "other-course") if "/courses/" in path else (404, "not-found")
        assert refusal(stranger.open(method, path)) == expected
        assert refusal(signed_in.open(path, method=method)) == (401, "bad-token")
    assert (
        stranger.get("/api/v1/courses/unknown/assignments").json
        == stranger.get("/api/v1/courses/theory/assignments").json
    )

    [stored] = tokens_of(session, classroom.course)
    assert stored.used_at
    assert caller.token not in str(vars(stored))
    revoke_token(session, classroom.course, stored.id, None)
    session.commit()
    for method, path in calls:
        reply = caller.open(method, path)
        assert (*refusal(reply), reply.headers["WWW-Authenticate"]) == (401, "bad-token", "Bearer")


@on_both_databases
def test_odd_addresses_and_headers_get_json_errors(caller):
    for path in ("/api/v1/submissions/x", f"/api/v1/submissions/{2**70}", "/api/v1/submissions/9", "/api/v2"):
        assert refusal(caller.get(path)) == (404, "not-found")
    assert refusal(caller.submit("s", RIGHT, slug="%00%ff")) == (404, "not-found")
    assert refusal(caller.open("DELETE", "assignments")) == (405, "method-not-allowed")
    for value in ("Bearer", "Bearer é", f"Basic {caller.token}", caller.token):
        assert refusal(caller.open("GET", "assignments", {"Authorization": value})) == (401, "bad-token")
    for query in ({"limit": 0}, {"cursor": 2**40}, {"cursor": "x"}, {"status": "done"}, {"studnet": "s"}):
        assert next(iter(query)) in caller.get("submissions", **query).json["error"]["message"]


def test_the_students_view_follows_the_feedback_level_and_the_tokens_does_not(caller, classroom):
    classroom.assignment(feedback="none", due=now() + timedelta(days=1))
    receipt = caller.submit("s1", WRONG)
    classroom.work_off_queue()
    full, held = caller.read(receipt), caller.read(receipt, "/feedback")
    assert (held["held_back"], held["report"], held["grade_score"]) == (True, None, None)
    classroom.assignment(feedback="verdict")
    bare = caller.read(receipt, "/feedback")
    assert (bare["report"]["verdict"], bare["grade_score"]) == ("incorrect", full["score"])
    assert "xxzyy" in full["report"]["summary"]
    assert "xxzyy" not in str(bare)


def test_assignments_are_listed_with_their_terms_and_without_their_secrets(caller, classroom):
    classroom.assignment(
        "hidden", kind="language", grammar="S -> hush", prompt="Guess.", due="2020-01-31", points=3
    )
    first, second = caller.get("assignments").json["assignments"]
    assert (first["slug"], first["open"], first["due"]) == ("cnf", True, None)
    assert (second["open"], second["due"], second["points"]) == (False, "2020-01-31T23:59:59Z", 3)
    assert "hush" not in str(second)


def test_each_student_is_graded_on_the_task_that_they_were_given(caller, classroom, session):
    assignment = classroom.assignment("own", kind="transform", forms=["cnf"], generate={})

    def task(student):
        return caller.open("POST", "assignments/own/task", json={"student": student}).json

    assert task("s1") != task("s2")
    variant = variant_for(session, assignment, session.scalar(select(Enrolment).filter_by(external_id="s1")))
    assert task("s1") == variant.task().model_dump(mode="json")
    receipt = caller.submit("s1", variant.solve(), slug="own")
    classroom.work_off_queue()
    assert caller.read(receipt)["verdict"] == "correct"


@on_both_databases
def test_paging_gives_each_submission_once_while_more_arrive(caller, classroom, session):
    other = Classroom(session, "other")
    other.submit(other.assignment(), other.person(), RIGHT)
    sent = [caller.submit(f"s{n % 2}", RIGHT).json["id"] for n in range(4)]
    seen, cursor = [], 0
    while cursor is not None:
        sent.append(caller.submit("late", RIGHT).json["id"])
        page = caller.get("submissions", cursor=cursor, limit=2).json
        seen += [submission["id"] for submission in page["submissions"]]
        cursor = page["next_cursor"]
    assert seen == sent

    def listed(**query):
        return [submission["id"] for submission in caller.get("submissions", **query).json["submissions"]]

    classroom.assignment("unused")
    assert listed(student="s1", assignment="cnf", status="queued") == [sent[1], sent[3]]
    assert listed(student="nobody") == listed(status="graded") == listed(assignment="unused") == []


def test_the_gradebook_has_a_row_a_student_and_no_formula(caller, classroom):
    caller.submit("s1", RIGHT, name="A Student")
    caller.submit("s1", WRONG)
    caller.submit("=1+1", RIGHT)
    classroom.work_off_queue()
    reply = caller.get("gradebook.csv")
    rows = {row["Name"]: row for row in csv.DictReader(reply.text.splitlines())}
    assert (reply.mimetype, len(rows)) == ("text/csv", 2)
    assert (rows["A Student"]["External id"], rows["A Student"]["Total"]) == ("s1", "10")
    assert not any(cell.startswith("=") for row in rows.values() for cell in row.values())
