import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.answers.derivations import read_derivations, symbols_of, write_derivation
from grader.notation.errors import NotationError
from tests.support.grammars import grammar

G = grammar("S -> a B | a S; B -> b B | ε")


def read(text, g=G):
    return [
        " ".join("".join(s if isinstance(s, str) else s.name for s in form.symbols) or "ε" for form in forms)
        for forms in read_derivations(text, g)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "S => aB => abB => ab",
        "S=>a B=>a b B=>a b.",
        "S -> aB --> abB → ab",
        "S ⇒ aB ⟹ abB ⊢ ab",
        "S ® aB à abB \uf0de ab",
        "S =>lm aB =>_lm abB ⇒ₗₘ ab",
        "S\naB\nabB\nab",
        "S\r\n\r\naB\r\n\r\nabB\r\n\r\nab",
        "S => aB\n  => abB\n  => ab",
        "S =>\naB =>\nabB =>\nab",
        "S => aB\naB => abB\nabB => ab",
        "S -> aB\nS -> abB\nS -> ab",
        "=> aB => abB => ab",
        "S => aB => abB => abε = ab",
        "1. S => aB\n2. => abB\n3. => ab",
        "Leftmost derivation:\nStep 1: S => aB\nStep 2: aB => abB\nStep 3: abB => ab",
        "S => aB   (S -> aB)\n=> abB\t[rule 3]\n=> ab  using B -> ε",
        "S => aB  // S -> aB\n=> abB # again\n=> ab",
        r"$S \Rightarrow aB \Rightarrow_{lm} abB \underset{lm}{\Rightarrow} ab$",
        "\\begin{align*}\nS &\\Rightarrow aB \\\\\n&\\Rightarrow ab\\underline{B} \\\\\n"
        "&\\to ab\n\\end{align*}",
    ],
)
def test_a_derivation_as_people_write_it(text):
    assert read(text) == ["S aB abB ab"]


@pytest.mark.parametrize(
    "text",
    [
        "S => aB => a\nS => aS => aaB",
        "S => aB => a; S => aS => aaB",
        "a) S => aB => a\nb) S => aS => aaB",
        "S\naB\na\nS\naS\naaB",
        "First:\nS => aB\n=> a\nSecond:\nS => aS\n=> aaB",
        "S => aB\nS => a\n\nS => aS\nS => aaB",
    ],
)
def test_two_derivations_are_told_apart(text):
    assert read(text) == ["S aB a", "S aS aaB"]


def test_an_unfinished_derivation_does_not_swallow_the_next():
    assert read("S => aS => aaS\nS => aB => a") == ["S aS aaS", "S aB a"]


def test_coming_back_to_the_start_variable_is_no_new_derivation():
    cycle = grammar("S -> A | a; A -> S")
    for text in ("S\nA\nS\na", "S => A\nA => S\nS => a", "S => A => S\nS => a"):
        assert read(text, cycle) == ["S A S a"]


@pytest.mark.parametrize(
    ("rules", "text", "forms"),
    [
        ("S -> ( S ) | a", "S => (S) (S -> (S))\n=> (a) (S -> a)", "S (S) (a)"),
        ("S -> S ( S ) | a", "S => S (S) => a (S) => a (a)", "S S(S) a(S) a(a)"),
        ("S -> S - > S | a", "S -> S->S -> a->S", "S S->S a->S"),
        ("S -> S - > S | a", "S => S -> S => a -> S", "S S->S a->S"),
        ("S -> S = S | a", "S=>S=S=>a=S", "S S=S a=S"),
        ("S -> S = | a", "S=>S==>a=", "S S= a="),
        ("S -> * S | a", "S =>*S =>*a", "S *S *a"),
        ("S -> 1 . S | 1", "S\n1.S\n1.1", "S 1.S 1.1"),
        ("S -> l m S | a", "S =>lmS =>lma", "S lmS lma"),
        ("S -> $ S $ | a", "S => $S$ => $a$", "S $S$ $a$"),
        ("S -> S | a", "S => S => a", "S S a"),
        ("S -> a S | ε", "S => λ", "S ε"),
    ],
)
def test_the_symbols_of_the_grammar_are_never_taken_for_markup(rules, text, forms):
    assert read(text, grammar(rules)) == [forms]


@given(st.lists(st.sampled_from([*"a1.:;,()[]{}-=>|*#$%&_\\'\"~`", "by", "id"]), min_size=1, max_size=4))
def test_what_is_written_reads_back(terminals):
    s = Variable("S")
    g = Grammar(s, (Rule(s, (*terminals, s)), Rule(s, ())))
    forms = [(s,), (*terminals, s), tuple(terminals)]
    assert list(map(symbols_of, read_derivations(write_derivation(forms), g))) == [forms]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("", "no derivation", None),
        ("S =>* ab", "several steps", 1),
        (r"S \Rightarrow^{*} ab", "several steps", 1),
        ("S => => ab", "nothing between", 1),
        ("S => aB\n=> aZ", "Z", 2),
        ("S => aB\n=> ab (B)", r"\(", 2),
        ("S" + " => aS" * 400, "400 steps", 1),
        ("S => " + "a" * 401, "400 symbols", 1),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_no_derivation_is_refused(text, cause, line):
    with pytest.raises(NotationError, match=cause) as caught:
        read(text)
    assert caught.value.line == line
