import tomllib

import pytest
from sqlalchemy import func, select

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.authoring import inspection
from grader.courses.integrations.webhooks import add_webhook
from grader.exercises.kinds.written.rubric import id_from_text
from grader.store.tables.integrations import Delivery
from tests.support.api import Caller
from tests.support.forms import error_at, form_of, words_of
from tests.support.marking import BASE, ESSAY, PROOF, SLIP, STEP, give_mark, release, rubric

COURSE = "/courses/theory"
PROBLEM, WORK, EDIT = (f"{COURSE}/{area}/cnf" for area in ("marking", "work", "manage/edit"))
MARKUP = "<script>x</script><svg onload=x>"


@pytest.fixture
def marker(classroom):
    return classroom.person("instructor")


@pytest.fixture
def staff(client_for, marker, monkeypatch):
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))
    return client_for(marker)


@pytest.fixture
def sent(classroom):
    return classroom.graded(classroom.assignment(**ESSAY), classroom.person(name="A Student"), PROOF)


def test_nothing_tells_of_a_mark_before_it_is_released(app, classroom, session, client_for, marker, sent):
    add_webhook(session, classroom.course, "http://127.0.0.1:9/", None)
    student, caller = client_for(sent.enrolment), Caller(app, classroom)

    def told():
        pages = [words_of(student.get(url)) for url in (f"{COURSE}/work/", WORK)]
        replies = [caller.get(path).text for path in ("submissions", "gradebook.csv")]
        replies.append(caller.open("GET", f"/api/v1/submissions/{sent.id}").text)
        return [*pages, *replies, session.scalar(select(func.count(Delivery.id)))]

    before = told()
    assert "Handed in" in before[1]
    assert not any(word in before[1] for word in ("Undecided", "could not", BASE))
    give_mark(classroom, sent, marker, BASE, comment="Go on")
    assert told() == before
    release(classroom, sent.assignment)
    after = told()
    assert [old for old, new in zip(before, after, strict=True) if old == new] == []
    assert all(text in after[1] for text in ("4 of 10", "Go on", f"✓ {BASE}", "0 of 6"))
    assert SLIP not in after[1]


def test_a_released_mark_obeys_the_feedback_level(classroom, client_for, marker, sent):
    give_mark(classroom, sent, marker, BASE, comment="Go on")
    release(classroom, sent.assignment)
    for level, shown in {"none": [], "verdict": ["Go on"], "location": ["Go on", BASE]}.items():
        classroom.assignment(**ESSAY, feedback=level)
        page = words_of(client_for(sent.enrolment).get(WORK))
        assert [text for text in ("Go on", BASE) if text in page] == shown


def test_a_stale_mark_is_not_saved_and_keeps_what_was_typed(classroom, staff, sent):
    url = f"{PROBLEM}/answers/{sent.id}"
    form = form_of(staff.get(url), {"item": id_from_text(STEP), "comment": "Mine"}, holding='id="mark"')
    mark = give_mark(classroom, sent, classroom.person("assistant"), BASE)
    refused = staff.post(url, data=form)
    classroom.session.refresh(mark)
    assert (refused.status_code, mark.score) == (409, 0.4)
    assert staff.post(url, data=form_of(refused, holding='id="mark"')).status_code == 303
    classroom.session.refresh(mark)
    assert (mark.score, mark.comment) == (0.6, "Mine")


def test_a_release_is_stale_once_there_are_more_marks(classroom, staff, marker, sent):
    give_mark(classroom, sent, marker, BASE)
    form = form_of(staff.get(PROBLEM), holding="Release 1 mark")
    give_mark(classroom, classroom.graded(sent.assignment, classroom.person(), PROOF), marker, STEP)
    assert staff.post(f"{PROBLEM}/release", data=form).status_code == 409


def test_names_can_be_hidden_and_a_plain_score_cannot_bypass_the_rubric(staff, sent):
    pages = [PROBLEM, f"{PROBLEM}/answers/{sent.id}"]
    assert all("A Student" in staff.get(url).text for url in pages)
    staff.post(f"{PROBLEM}/names", data={"names": "hidden"})
    assert not any("A Student" in staff.get(url).text for url in pages)
    refused = staff.post(f"{COURSE}/results/cnf/submissions/{sent.id}", data={"points": "10"})
    assert (refused.status_code, "Mark with the rubric" in refused.text) == (400, True)


def test_typed_markup_stays_text(classroom, client_for, staff, marker):
    task = classroom.assignment(kind="written", rubric=rubric((1, MARKUP, MARKUP[:40])), solution=MARKUP)
    answer = f"{MARKUP} $\\text{{{MARKUP}}}$ [link](javascript:x) ![image](http://127.0.0.1:9/)"
    sent = classroom.graded(task, classroom.person(name=MARKUP), answer)
    give_mark(classroom, sent, marker, MARKUP, comment=MARKUP)
    release(classroom, task)
    pages = [staff.get(url) for url in (PROBLEM, f"{PROBLEM}/answers/{sent.id}", EDIT)]
    for page in (*pages, client_for(sent.enrolment).get(WORK)):
        assert page.status_code == 200
        assert not any(bad in page.text for bad in ("<script>x", "<svg on", 'href="javascript', "<img"))


def test_rewording_in_the_editor_keeps_the_marks(classroom, session, staff, marker, sent):
    as_tables = "".join(f"[[rubric]]\npoints = {n}\ntext = '{text}'\n" for n, text in [(4, BASE), (6, STEP)])
    save_assignment(session, classroom.course, "cnf", f'title = "T"\nkind = "written"\n{as_tables}', None)
    give_mark(classroom, sent, marker, BASE)
    release(classroom, sent.assignment)
    changes = {"key-rubric.text": [r"Starts at $\theta$", STEP], "key-attempts": "2", "action": "save"}
    refused = staff.post(EDIT, data=form_of(staff.get(EDIT), changes | {"key-rubric.points": ["2", "six"]}))
    assert error_at(refused, "key-rubric") == "The points of item 2 must be a number."
    emptied = changes | {"key-rubric.points": ["", "6"], "key-rubric.text": ["", STEP]}
    assert "To delete it" in words_of(staff.post(EDIT, data=form_of(refused, emptied)))
    assert (
        staff.post(EDIT, data=form_of(refused, changes | {"key-rubric.points": ["2", "6"]})).status_code
        == 303
    )
    assert classroom.grade(sent.assignment, sent.enrolment).score == 0.25
    keys = tomllib.loads(sent.assignment.source)
    assert (keys["attempts"], keys["rubric"]) == (
        2,
        rubric((2, r"Starts at $\theta$", id_from_text(BASE)), (6, STEP)),
    )


def test_emptying_an_option_in_the_editor_moves_the_ticks_with_the_others(classroom, staff):
    task = classroom.assignment(kind="choice", options=["u", "v", "w", "x"], correct=["c", "d"])
    changes = {
        "key-options.text": ["", "v", "w", "x"],
        "key-options.explanation": ["", "Why"],
        "action": "save",
    }
    assert staff.post(EDIT, data=form_of(staff.get(EDIT), changes)).status_code == 303
    classroom.session.refresh(task)
    keys = tomllib.loads(task.source)
    assert (keys["options"], keys["correct"]) == ([{"text": "v", "explanation": "Why"}, "w", "x"], ["b", "c"])
