"""The page of a wrong answer, with every sort of finding on it."""

import pytest

from tests.support.browser import assert_accessible, assert_fits_a_phone, serve_from
from tests.support.markup import Parsed

GIVEN = "S -> a S b | b S a | c c c c c c c"
TYPO = "S -> A X | B Y | C K\nX -> S B\nY -> S B\nK -> M M\nM -> C N\nN -> C C\nA -> a\nB -> b\nC -> c"


@pytest.fixture
def result_of(classroom, client_for):
    """The student's client and the address of the result."""

    def grade(answer, **keys):
        student = classroom.person()
        submission = classroom.graded(classroom.assignment(feedback="repair", **keys), student, answer)
        return client_for(student), f"/courses/theory/work/cnf/submissions/{submission.id}"

    return grade


def test_the_step_that_removes_a_sort_of_fault_is_told_once(result_of):
    client, path = result_of("S -> A | B\nA -> z\nB -> x S y")
    text = Parsed(client.get(path).text).text
    assert text.count("This is a unit rule.") == 2
    assert text.count("Remove unit rules") == 1
    assert "Split it into rules of two" in text


def test_a_warning_stands_at_its_line_without_marking_it(result_of):
    client, path = result_of("S -> z\nA -> B B")
    assert "A -> B BB has no rules" in (text := Parsed(client.get(path).text).text)
    assert "Marked: A" not in text


def test_a_full_diagnosis_is_drawn_legibly(result_of, page):
    client, path = result_of(TYPO, grammar=GIVEN)
    serve_from(client, page)
    page.goto(f"http://localhost{path}")
    titles = page.locator(".finding-title strong").all_inner_texts()
    assert titles == ["A likely typo", "A repair", "A missing word", "An extra word"]
    assert page.locator(".listing .marked .source").all_inner_texts() == ["Y -> S B"]
    assert "".join(page.locator("svg.tree .terminal").all_text_contents()) == "bcccccccb"
    assert page.locator(".cyk tbody tr").count() == len("bccccccca")
    assert_fits_a_phone(page)
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert_accessible(page)
