"""What the pages ask about before they do it, and what they tidy."""

import io
import re

from sqlalchemy import select

from grader.store.tables.work import Submission
from tests.support.classroom import RIGHT, WRONG
from tests.support.forms import form_of, words_of

WORK = "/courses/theory/work/"
TASK = f"{WORK}cnf"
MANAGE = "/courses/theory/manage"
COMMA_LABEL = (
    '<structure><type>fa</type><automaton><state id="0" name="p"><initial/></state>'
    '<state id="1" name="q"><final/></state>'
    "<transition><from>0</from><to>1</to><read>0,1</read></transition></automaton></structure>"
)


def test_an_answer_that_was_sent_before_needs_a_tick_to_spend_an_attempt(classroom, client_for):
    student, assignment = classroom.person(), classroom.assignment(attempts=5)
    client = client_for(student)
    for answer in (WRONG, RIGHT):
        client.post(TASK, data=form_of(client.get(TASK), {"answer": answer}))
    asked = client.post(TASK, data=form_of(client.get(TASK), {"answer": f"\n{WRONG}  "}))
    assert classroom.grade(assignment, student).attempts_used == 2
    assert "the same as answer 1" in words_of(asked)
    client.post(TASK, data=form_of(asked, {"repeat": "on"}))
    assert classroom.grade(assignment, student).attempts_used == 3


def test_the_same_answer_to_a_changed_task_is_no_repeat(classroom, client_for):
    student = classroom.person()
    classroom.submit(classroom.assignment(attempts=5), student, WRONG)
    classroom.assignment(attempts=5, grammar="S -> x z y | z\n")
    client = client_for(student)
    assert client.post(TASK, data=form_of(client.get(TASK), {"answer": WRONG})).status_code == 303


def test_a_solution_is_released_before_closing_only_after_a_question(classroom, client_for):
    client = client_for(classroom.person("instructor"))
    over, running = classroom.assignment("over", due="2001-01-01"), classroom.assignment("running")

    def release(slug):
        sent = form_of(client.get(f"{MANAGE}/"), {"action": "release", "slug": slug})
        return client.post(f"{MANAGE}/arrange", data=sent)

    release("over")
    asked = release("running")
    classroom.session.expire_all()
    assert (over.solution_released, running.solution_released) == (True, False)
    client.post(f"{MANAGE}/arrange?action=release&slug=running", data=form_of(asked, {"confirmed": "on"}))
    classroom.session.expire_all()
    assert running.solution_released


def test_the_list_is_numbered_in_the_order_shown(classroom, client_for):
    for slug, keys in enumerate([{"topic": "A"}, {"due": "2001-01-01"}, {"topic": "B"}, {"topic": "A"}]):
        classroom.assignment(f"task-{slug}", **keys)
    page = client_for(classroom.person()).get(WORK).text
    assert re.findall(r'class="contents-number"[^>]*>(\d+)', page) == ["1", "2", "3", "4"]


def test_a_jflap_label_with_a_comma_becomes_plain_text_with_or_without_scripts(classroom, client_for):
    classroom.assignment(kind="regular", regex="0|1", answer="nfa")
    client = client_for(classroom.person())
    loaded = client.post(f"{TASK}/preview", data={"file": (io.BytesIO(COMMA_LABEL.encode()), "a.jff")})
    client.post(TASK, data={"file": (io.BytesIO(COMMA_LABEL.encode()), "a.jff")})
    classroom.work_off_queue()
    submission = classroom.session.scalars(select(Submission)).one()
    assert "<" not in submission.answer
    assert (submission.answer, submission.verdict) == (loaded.json["text"], "correct")
