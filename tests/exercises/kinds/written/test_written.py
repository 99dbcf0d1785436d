import pytest
from markdown_it import MarkdownIt

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment
from grader.web.drawing.prose import markdown
from tests.support.marking import BASE, ESSAY, STEP, rubric
from tests.support.markup import Parsed


def written(**keys):
    return build_assignment({"title": "T", **ESSAY, **keys})


@pytest.mark.parametrize("answer", ["", " \n\u00a0", "\x00\u200b", "x" * 50_001], ids=len)
def test_only_an_empty_or_a_huge_answer_is_sent_back(answer):
    assert written().grade(answer).verdict == "unreadable"


def test_the_rubric_and_the_solution_stay_hidden():
    task = written(solution="The secret")
    shown = "".join(one.model_dump_json() for one in (task.task(), task.preview("x"), task.grade("x")))
    assert BASE not in shown
    assert "secret" not in shown


@pytest.mark.parametrize(
    ("ticks", "adjustment", "score"),
    [("110", 0, 1), ("101", 0, 0.3), ("001", 0, 0), ("110", 2, 1), ("010", -0.5, 0.55)],
)
def test_the_score_is_the_share_of_the_positive_points(ticks, adjustment, score):
    ticked = {item.id: tick == "1" for item, tick in zip(written().rubric, ticks, strict=True)}
    assert written(points=25).score_for(ticked, adjustment) == score
    assert written(partial_credit=False).score_for(ticked, adjustment) == int(score)


def test_the_author_is_told_when_marks_are_scaled():
    assert written(points=10).concerns() == []
    assert "adds up to 10 and points is 4" in written(points=4).concerns()[0].message


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ([], "rubric is missing or empty"),
        (rubric((-1, BASE)), "rubric: at least one item must have positive points"),
        (rubric((1, BASE), (2, BASE)), "items 1 and 2 have the same text"),
        (rubric((1, BASE, "x"), (2, STEP, "x")), "items 1 and 2 have the same id"),
        (rubric((1, BASE), ("two", STEP)), "rubric.points: Entry 2 should be a number"),
        (rubric((float("nan"), BASE)), "rubric.points: Entry 1 should be"),
        ([{"text": BASE}], "rubric.points is missing"),
        ([BASE], "rubric: Entry 1 should be a table"),
    ],
)
def test_a_bad_rubric_is_told_its_key_and_cause(items, message):
    with pytest.raises(AssignmentError, match=message):
        written(rubric=items)


@pytest.mark.parametrize("text", ["a*b*", "(a|b)*abb(a|b)*", "0*1*0*1*", "{a}*{b}*", "Σ* and Γ*", "a^*b^*"])
def test_kleene_stars_are_not_emphasis(text):
    assert markdown(f"*Not* {text}, (*see*)") == f"<p><em>Not</em> {text}, (<em>see</em>)</p>\n"


@pytest.mark.parametrize("text", ["a*bab*", "x*yz* or (xy)*", "a*b is not (ab)*", "Σ*εΣ*", "S*AB*"])
def test_stars_around_a_string_of_symbols_are_kept(text):
    assert markdown(text) == f"<p>{text}</p>\n"


@pytest.mark.parametrize(
    "text",
    [
        *("non*deterministic*", "left*most* one", "the n*th* symbol", "(only)*one*", "un***ambiguous***"),
        *("не*однозначна*", "给出*无二义*文法", "这是*NFA*的", "不*能*", "*a*, *b* and **c**", "`a`*twice*"),
    ],
)
def test_emphasis_is_as_commonmark_has_it(text):
    assert markdown(text) == MarkdownIt().render(text)


@pytest.mark.parametrize(
    "text",
    [
        *("Push $ first, and pop $ last.", "ε, ε → $\nε, $ → ε", "FOLLOW(S) = {$} and FOLLOW(A) = {b, $}"),
        *("Claim\n\n[IH]: k<n", "M[1](x)", "L\\{ε}", "*", "+", "> 0", "# of states"),
    ],
)
def test_no_sign_of_an_answer_or_an_option_vanishes_as_markup(text):
    assert Parsed(markdown(text, is_answer=True)).text.split() == text.split()


@pytest.mark.parametrize(
    "text",
    ["$a^n$, $$ b^n $$ and $ \\delta $", "\\{a, b\\}", "# Proof\n- *one*\n- [two](https://school.invalid/)"],
)
def test_an_answer_is_otherwise_typeset_as_a_prompt_is(text):
    assert markdown(text, is_answer=True) == markdown(text)
