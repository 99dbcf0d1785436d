import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.store.tables.base import now
from grader.store.tables.work import Submission
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.databases import on_both_databases
from tests.support.markup import Parsed

WORK = "/courses/theory/work/"
TASK = f"{WORK}cnf"
CYK = {"kind": "cyk", "grammar": "S -> A B\nA -> a\nB -> b", "word": "ab"}


@pytest.fixture
def student(classroom):
    return classroom.person()


@pytest.fixture
def client(client_for, student):
    return client_for(student)


def text_of(response):
    return Parsed(response.text).text


def stored(session):
    return list(session.scalars(select(Submission.answer).order_by(Submission.id)))


def upload(content):
    return io.BytesIO(content), "answer.txt"


def test_an_answer_waits_and_then_has_its_result(classroom, client):
    classroom.assignment(attempts=3, points=4)
    address = client.post(TASK, data={"answer": RIGHT.replace("\n", "\r\n")}).location
    assert stored(classroom.session) == [RIGHT]
    assert client.get(f"{address}/status").json == {"status": "queued"}
    assert "Being graded" in text_of(client.get(address))
    classroom.work_off_queue()
    assert client.get(f"{address}/status").json == {"status": "graded"}
    page = text_of(client.get(address))
    assert "Points 4 of 4" in page
    assert "2 of 3 left" in page
    assert "1 of 1 solved" in text_of(client.get(WORK))


def test_only_an_answer_repeated_at_once_is_the_same_attempt(classroom, client):
    classroom.assignment(counts="last")
    for answer in (RIGHT, RIGHT, WRONG, RIGHT, RIGHT):
        client.post(TASK, data={"answer": answer})
    assert stored(classroom.session) == [RIGHT, WRONG, RIGHT]


@on_both_databases
def test_racing_clicks_are_one_attempt(classroom, client_for, student):
    classroom.assignment(attempts=1)
    clients = [client_for(student) for _ in range(6)]
    with ThreadPoolExecutor(len(clients)) as pool:
        replies = list(pool.map(lambda client: client.post(TASK, data={"answer": RIGHT}), clients))
    assert {(reply.status_code, reply.location) for reply in replies} == {(303, replies[0].location)}
    assert stored(classroom.session) == [RIGHT]


@pytest.mark.parametrize(
    ("keys", "fields", "reason"),
    [
        ({"due": "2001-01-01"}, {"answer": "S -> mine"}, "has closed"),
        ({}, {"answer": "S -> mine" + " x" * 200_000}, "at most"),
        ({}, {"answer": "S -> mine", "file": b"%PDF-1.7\n"}, "PDF"),
        ({}, {"answer": "S -> mine", "file": b""}, "empty"),
        ({}, {"answer": " "}, "Write your answer first"),
    ],
    ids=["closed", "too large", "a PDF", "an empty file", "blank"],
)
def test_a_refusal_says_why_and_keeps_the_text(classroom, client, keys, fields, reason):
    classroom.assignment(**keys)
    sent = {name: upload(value) if name == "file" else value for name, value in fields.items()}
    reply = client.post(TASK, data=sent)
    assert reply.status_code == 400
    assert reason in text_of(reply)
    assert fields["answer"].strip() in text_of(reply)
    assert stored(classroom.session) == []


def test_an_expired_form_gives_the_text_back(app, classroom, client):
    classroom.assignment()
    app.config["WTF_CSRF_ENABLED"] = True
    reply = client.post(TASK, data={"answer": "S -> mine"})
    assert reply.status_code == 400
    assert "S -> mine" in text_of(reply)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_takes_the_place_of_the_text(classroom, client, encoding):
    classroom.assignment()
    client.post(TASK, data={"answer": "old", "file": upload("S → ε".encode(encoding))})
    assert stored(classroom.session) == ["S → ε"]


def test_an_unreadable_answer_costs_no_attempt(classroom, client, student):
    assignment = classroom.assignment(attempts=1)
    classroom.graded(assignment, student, UNREADABLE)
    assert "1 of 1 left" in text_of(client.get(TASK))
    classroom.graded(assignment, student, WRONG)
    assert "no attempts left" in text_of(client.get(TASK))


def test_lateness_is_told_before_and_after(classroom, client, student):
    dates = {"due": now() - timedelta(hours=30), "closes": now() + timedelta(days=3)}
    assignment = classroom.assignment(**dates, late_penalty=15)
    assert "An answer sent now is 2 days late, 30% off." in text_of(client.get(TASK))
    classroom.graded(assignment, student, RIGHT)
    assert "Solved 7 / 10" in text_of(client.get(WORK))


def test_cells_become_lines_whatever_is_typed_in_them(classroom, client):
    classroom.assignment("table", **CYK)
    client.post(f"{WORK}table", data={"cell": ["{A}", "B} {S\n", ""]})
    assert stored(classroom.session) == ["length 1: {A} {B S}\nlength 2: {}"]
    assert 'value="B S"' in client.get(f"{WORK}table").text


@pytest.mark.parametrize(
    "answer", ["S -> p\n---\n\n---\nS -> q", "Step 1:\nS -> p\nStep 2:\nStep 3:\nS -> q"]
)
def test_stages_go_back_into_their_boxes(classroom, client, student, answer):
    stages = [["no-epsilon"], ["no-unit"], ["cnf"]]
    classroom.submit(classroom.assignment(kind="steps", grammar="S -> p | q", stages=stages), student, answer)
    boxes = [part.split("</textarea>")[0].strip() for part in client.get(TASK).text.split("data-answer>")[1:]]
    assert boxes == ["S -&gt; p", "", "S -&gt; q"]


def test_the_preview_reads_a_draft_and_tries_words_but_stores_nothing(classroom, client):
    classroom.assignment()

    def assisted(**fields):
        return Parsed(client.post(f"{TASK}/preview", data=fields).json["html"]).text

    assert "Start variable: S" in assisted(answer=WRONG)
    assert "Line 2" in assisted(answer="S -> z\n-> -> ->")
    assert "derives xzy" in assisted(answer=WRONG, try_word="xzy")
    assert "does not derive xxzyy" in assisted(answer=WRONG, try_word="xxzyy")
    assert stored(classroom.session) == []


def test_the_list_goes_by_topic_and_the_next_thing_to_do_is_the_one_due_first(classroom, client_for):
    student = classroom.person()
    tasks = [
        classroom.assignment("a", title="Undated", topic="Forms"),
        classroom.assignment("b", title="Due later", topic="Trees", due="2099-02-01"),
        classroom.assignment("c", title="Due sooner", topic="Forms", due="2099-01-01"),
        classroom.assignment("d", title="Over", topic="Forms", due="2001-01-01"),
    ]

    def read(path=""):
        return " ".join(Parsed(client_for(student).get(f"/courses/theory/work/{path}").text).text.split())

    assert re.search("Up next Due sooner.*Forms.*Undated.*Due sooner.*Trees.*Due later.*Closed.*Over", read())
    classroom.graded(tasks[2], student, WRONG)
    assert "Next:" not in read("c")
    classroom.graded(tasks[2], student, RIGHT)
    assert "Next: Due later" in read("c")
    classroom.graded(tasks[1], student, RIGHT)
    assert "Up next Undated" in read()
    classroom.graded(tasks[0], student, RIGHT)
    assert "Up next" not in read()


STATES = '<state id="0" name="q0"><initial/></state><state id="1" name="q1"><final/></state>'
EDGE = "<transition><from>0</from><to>1</to><read>a</read></transition>"


@pytest.mark.parametrize(
    ("answer", "body", "verdict"),
    [
        ("nfa", f"<type>fa</type><automaton>{STATES}{EDGE}</automaton>", "correct"),
        ("regex", "<type>re</type><expression>aa*</expression>", "incorrect"),
        ("grammar", "<type>grammar</type><production><left>S</left><right>a</right></production>", "correct"),
    ],
    ids=["automaton", "expression", "grammar"],
)
def test_a_jflap_file_is_loaded_as_text_that_can_be_edited(
    classroom, client_for, student, answer, body, verdict
):
    assignment = classroom.assignment(kind="regular", regex="a", answer=answer)
    upload = (io.BytesIO(f"<structure>{body}</structure>".encode()), "answer.jff")
    text = client_for(student).post(f"{TASK}/preview", data={"file": upload}).json["text"]
    assert "<" not in text
    assert classroom.graded(assignment, student, text).verdict == verdict
