import re
import tomllib
from datetime import date, datetime
from html import unescape
from zoneinfo import ZoneInfo

import pytest
from pydantic import Field

from grader.courses.coursework.assignments import assignments_of, save_assignment
from grader.courses.coursework.authoring.library import library
from grader.exercises.credit import Credit, SampleMark
from grader.exercises.kinds.decide.assignment import DecideAssignment
from grader.exercises.loading import parse_assignment
from grader.exercises.registry import KINDS
from grader.web.assignment_form.draft import Draft
from grader.web.assignment_form.layout import layout_of
from grader.web.assignment_form.widgets import Typed
from tests.support.classroom import RIGHT, WRONG
from tests.support.documented import best_verdict
from tests.support.forms import error_at, form_of, words_of

pytestmark = pytest.mark.usefixtures("checks_in_process")

MANAGE = "/courses/theory/manage"
A_STAR_B = "start: s\nfinal: t\ns -a-> s\ns -b-> t"
COMMENTED = """\
# Set in 2026; most found it hard.
title = "To CNF"  # keep it short
kind = "transform"
grammar = '''
S -> x S y | z
'''
forms = ["no-unit", "cnf"]

# The exam week
due = 2027-03-01T12:00:00Z
closes = 2027-03-03T12:00:00Z
"""


def stored(classroom):
    classroom.session.expire_all()
    return assignments_of(classroom.session, classroom.course)


def send(client, url, page=None, action="save", **keys):
    changes = {f"key-{key}": value for key, value in keys.items()} | {"action": action}
    return client.post(url, data=form_of(page or client.get(url), changes))


@pytest.fixture
def edit(classroom):
    classroom.course.time_zone = "Europe/Berlin"
    save_assignment(classroom.session, classroom.course, "cnf", COMMENTED, None, publish=True)
    classroom.session.commit()
    return f"{MANAGE}/edit/cnf"


def test_every_library_assignment_can_be_typed_into_the_blank_form_of_its_kind(client):
    blanks = {kind: form_of(client.get(f"{MANAGE}/new?kind={kind}"))["base"] for kind in KINDS}
    assert {entry.kind for entry in library().values()} == set(KINDS)
    for entry in library().values():
        fields = form_of(client.get(f"{MANAGE}/new?library={entry.slug}"))
        assert Draft.sent(fields, ZoneInfo("UTC")).source == entry.source
        fields["base"] = blanks[entry.kind]
        typed = parse_assignment(Draft.sent(fields, ZoneInfo("UTC")).source).model_dump()
        assert loosely(typed) == loosely(parse_assignment(entry.source).model_dump()), entry.slug


def loosely(value):
    """Ticks have no order, and a text may gain a final line break."""
    if isinstance(value, dict):
        return {key: loosely(item) for key, item in value.items()}
    if isinstance(value, list):
        items = list(map(loosely, value))
        return sorted(items) if all(isinstance(item, str) and " " not in item for item in items) else items
    return value.strip() if isinstance(value, str) else value


def test_every_kind_previews_and_accepts_its_model_answer(client):
    for entry in {entry.kind: entry for entry in reversed(library().values())}.values():
        url = f"{MANAGE}/new?library={entry.slug}"
        filled_in = send(client, url, action="try-model")
        tried = send(client, url, filled_in, action="try")
        assert f'data-verdict="{best_verdict(entry.kind)}"' in tried.text, entry.slug


def test_keys_of_a_new_kind_get_fields_without_editor_code():
    class Novel(DecideAssignment):
        mood: bool = False
        weights: dict[str, int] = Field({})

    mood, weights = [widget for widget in layout_of(Novel).task if widget.key in ("mood", "weights")]
    assert mood.macro == "tick"
    assert weights.read(Typed(list(weights.fill({"a": 2})))) == {"a": 2}


@pytest.mark.parametrize("key", ["grammar", "regex", "automaton"])
def test_each_placeholder_of_the_regular_kind_would_be_accepted(client, classroom, key):
    url = f"{MANAGE}/new?kind=regular"
    placeholder = re.search(rf'name="key-{key}"[^>]* placeholder="([^"]*)"', client.get(url).text)[1]
    assert send(client, url, title="Mine", answer="dfa", **{key: unescape(placeholder)}).status_code == 303
    assert parse_assignment(stored(classroom)[0].source).grade(A_STAR_B).verdict == "correct"


def test_a_new_assignment_is_saved_once_however_often_the_button_is_pressed(client, classroom):
    url = f"{MANAGE}/new?kind=closure"
    keys = {"title": "Both / either?", "grammars": ["S -> a", "", "S -> b S | b"], "operation": "union"}
    for _ in range(2):
        assert send(client, url, action="publish", points="2,5", **keys).status_code == 303
    (made,) = stored(classroom)
    assert (made.slug, made.published) == ("both-either", True)
    assert tomllib.loads(made.source) == {
        **keys,
        "kind": "closure",
        "grammars": ["S -> a\n", "S -> b S | b\n"],
        "points": 2.5,
        "feedback": "location",
    }


def test_an_edit_changes_only_its_own_line_and_makes_a_version(client, classroom, edit):
    send(client, edit)
    assert stored(classroom)[0].version == 1
    send(client, edit, title="Chomsky")
    assert stored(classroom)[0].source == COMMENTED.replace("To CNF", "Chomsky")
    history = client.get(f"{MANAGE}/history/cnf")
    assert re.search(r"Version 2 .* Ida Instructor .*\+title = .Chomsky", words_of(history))
    assert form_of(client.get(f"{edit}?restore=1"))["key-title"] == "To CNF"


def test_dates_are_in_the_courses_time_zone(client, classroom, edit):
    assert form_of(client.get(edit)).getlist("key-due") == ["2027-03-01", "13:00"]
    send(client, edit, opens=["2027-02-01", ""], closes=["2027-04-01", "23:59"])
    keys = tomllib.loads(stored(classroom)[0].source)
    assert [keys[key] for key in ("opens", "due", "closes")] == [
        date(2027, 2, 1),
        datetime(2027, 3, 1, 13),
        datetime(2027, 4, 1, 23, 59),
    ]


def test_several_assignments_get_the_same_dates_or_none_does(client, classroom, edit):
    classroom.assignment("other")
    url = f"{MANAGE}/dates?slug=other&slug=cnf"
    assert "must come in that order" in words_of(send(client, url, due=["2027-05-01", ""]))
    assert [assignment.version for assignment in stored(classroom)] == [1, 1]
    send(client, url, due=["2027-03-02", "17:00"])
    assert {parse_assignment(a.source).due for a in stored(classroom)} == {datetime(2027, 3, 2, 17)}


def test_a_refused_save_keeps_the_text_and_marks_the_field(client, classroom, edit):
    for key, value, message in [
        ("grammar", "S -> a S", "derives no word"),
        ("grammar", "", "This is needed"),
        ("forms", [], "This is needed"),
        ("title", " ", "This is needed"),
        ("points", "ten", "must be a number"),
        ("points", "0", "greater than 0"),
        ("attempts", "1.5", "integer"),
        ("opens", ["2028-01-01", ""], "in that order"),
        ("due", ["", "17:00"], "Give a day"),
        ("closes", ["0202-01-01", ""], "Check the year"),
        ("solution", "S -> z", "graded incorrect"),
    ]:
        refused = send(client, edit, prompt="Typed <b>with</b> care", **{key: value})
        assert refused.status_code == 400
        assert message in error_at(refused, f"key-{key}")
        kept = form_of(refused)
        assert kept["key-prompt"] == "Typed <b>with</b> care"
        assert kept.getlist(f"key-{key}") == ([value] if isinstance(value, str) else value)
    assert stored(classroom)[0].version == 1


def test_the_preview_warns_and_grades_but_saves_nothing(client, classroom, edit):
    assert "already meets the task" in words_of(send(client, edit, action="preview", grammar=RIGHT))
    tried = client.post(edit, data=form_of(client.get(edit), {"action": "try", "answer": WRONG}))
    assert 'data-verdict="incorrect"' in tried.text
    assert stored(classroom)[0].version == 1


def test_personal_problems_take_the_place_of_the_grammar(client, classroom, edit):
    send(client, edit, generate="on", **{"generate.difficulty": "easy", "generate.traps": ["unit-cycle"]})
    keys = tomllib.loads(stored(classroom)[0].source)
    assert keys["generate"] == {"difficulty": "easy", "traps": ["unit-cycle"]}
    assert "grammar" not in keys
    assert "This is a sample" in words_of(send(client, edit, action="another"))


def test_the_second_of_two_editors_is_stopped_and_offered_both_changes(client, classroom, edit):
    opened = client.get(edit)
    send(client, edit, opened, points="20")
    stopped = send(client, edit, opened, title="Mine")
    assert stopped.status_code == 409
    assert "+points = 20" in words_of(stopped)
    assert stored(classroom)[0].title == "To CNF"
    send(client, edit, stopped)
    saved = parse_assignment(stored(classroom)[0].source)
    assert (saved.title, saved.points) == ("Mine", 20)


def test_editing_as_text_carries_changes_both_ways(client, classroom, edit):
    as_text = send(client, edit, action="as-text", points="3")
    text = form_of(as_text)["text"]
    broken = client.post(edit, data=form_of(as_text, {"action": "as-fields", "text": text + "oops"}))
    assert (broken.status_code, form_of(broken)["text"]) == (400, text + "oops")
    as_fields = client.post(edit, data=form_of(as_text, {"action": "as-fields", "text": "# New\n" + text}))
    send(client, edit, as_fields)
    assert stored(classroom)[0].source == f"# New\n{COMMENTED}points = 3\n"


def test_only_a_change_to_the_task_leads_to_a_regrade(client, classroom, edit):
    classroom.graded(stored(classroom)[0], classroom.person(), RIGHT)
    send(client, edit, prompt="Reworded", points="5")
    assert "regrade" not in client.get(edit).text
    send(client, edit, grammar="S -> x S y | w")
    assert "See what a regrade would change" in client.get(edit).text


def test_sample_marks_follow_the_keys_for_credit(client, classroom, edit, monkeypatch):
    def marks(self):
        return [SampleMark("One slip", Credit({"standard": 70, "strict": 60}[self.strictness], "A reason."))]

    monkeypatch.setattr(type(parse_assignment(COMMENTED)), "sample_marks", marks)

    def previewed(**keys):
        return words_of(send(client, edit, action="preview", title="With sample marks", **keys))

    assert "One slipA reason.70%" in previewed()
    assert "One slipA reason.60%" in previewed(strictness="strict")
    assert "One slipPartial credit is off.0%" in previewed(partial_credit=None)


def test_an_assignment_that_was_deleted_meanwhile_is_saved_anew(client, classroom, edit):
    opened = client.get(edit)
    client.post(f"{MANAGE}/delete/cnf")
    assert stored(classroom) == []
    send(client, edit, opened, title="Rescued")
    assert [assignment.title for assignment in stored(classroom)] == ["Rescued"]
