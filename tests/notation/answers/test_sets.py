import pytest

from grader.notation.answers.sets import read_pairs, read_variables
from grader.notation.errors import NotationError
from tests.support.grammars import grammar

G = grammar("S -> A B X1; A -> a; B -> b; X1 -> a")


def names(text):
    return " ".join(sorted(variable.name for variable in read_variables(text, G, "nullable")))


def pairs(text):
    return " ".join(sorted(a.name + b.name for a, b in read_pairs(text, G)))


@pytest.mark.parametrize(
    "text",
    [
        "{A, X1}",
        "X1,A",
        "A X1",
        "AX1",
        "- A\n- X1",
        "1. A\n2. X1",
        "A; X1;",
        "A and X1.",
        "A\r\nX1\r\n",
        "{\n  A,\n  X1\n}",
        "[A, X1]",
        "{A, X1, A}",
        "N = {A, X1}",
        "V_n = {A, X1}",
        "Nullable: A, X1",
        "nullable(G) = {A, X1}",
        "The nullable variables are A and X1.",
        "\ufeff｛𝐴，\u00a0X₁｝",
        "`{A, X1}`",
        "```\n{A, X1}\n```",
        r"$\{A, X_1\}$",
        r"\[ \text{Nullable} = \left\{ A,\, X_{1} \right\} \]",
    ],
)
def test_a_set_as_people_write_it(text):
    assert names(text) == "A X1"


@pytest.mark.parametrize("text", ["{}", "{ }", "∅", "Ø", "{∅}", "-", "None", "[]", r"$\emptyset$", "N = ∅"])
def test_the_empty_set(text):
    assert names(text) == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "no answer"),
        ("{A, Z}", "“Z” is not a variable"),
        ("{A, b}", "“b” is a terminal"),
        ("{A, B", "must end with }"),
        ("{A} {A, B}", "more than one set"),
        ("not nullable: A", "“not” is not a variable"),
        ("useless = {A}", "“useless” is not a variable"),
        ("all", "no answer"),
        ("{ε}", "not a variable"),
        ("A" * 50_001, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_one_set_is_refused(text, cause):
    with pytest.raises(NotationError, match=cause):
        names(text)


def test_an_error_names_its_line():
    with pytest.raises(NotationError) as caught:
        names("Nullable:\n\n{A,\nZ}")
    assert caught.value.line == 4


@pytest.mark.parametrize(
    "text",
    [
        "(S,A) (S,B) (A,B)",
        "{(S, A), (S, B), (A, B)}",
        "[(S,A),(S,B),(A,B)]",
        "(S,A)(S,B)(A,B)",
        "Unit pairs: (S,A); (S,B) and (A,B).",
        "⟨S,A⟩, ⟨S,B⟩, ⟨A,B⟩",
        "<S,A>, <S,B>, <A,B>",
        "S A\nS B\nA,B",
        "S -> A, S -> B, A -> B",
        "S ⇒* A\nS ⇒* B\nA ⇒* B",
        "S: A, B\nA: {B}\nB: ∅",
        "S = {A, B}\nA = {B}",
        r"$\{(S,A), (S,B), (A,B)\}$",
    ],
)
def test_pairs_as_people_write_them(text):
    assert pairs(text) == "AB SA SB"


@pytest.mark.parametrize("text", ["(S,A,B)", "(S)", "(S,A) B", "S, A, A, B", "S => A => B", "(S,A", "(S,a)"])
def test_what_is_not_pairs_is_refused(text):
    with pytest.raises(NotationError):
        pairs(text)
