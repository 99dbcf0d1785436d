"""Markup around an answer means the same to every reader."""

import pytest

from grader.notation.answers.choices import read_yes_or_no
from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.answers.derivations import read_derivations, symbols_of
from grader.notation.answers.lookahead import read_lookaheads
from grader.notation.answers.sets import read_variables
from grader.notation.answers.word_lists import read_word_lists
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.reading import read_automaton
from tests.support.grammars import grammar

G = grammar("S -> A B; A -> a A | ε; B -> b")
CNF = grammar("S -> A B | A S; A -> a; B -> b")

# Each reader, and an answer in its core syntax.
KINDS = {
    "grammar": (lambda text: read_grammar(text, "ab").grammar, "S -> a S | B\nB -> b | ε"),
    "regex": (lambda text: read_regex(text, "ab", "union").regex, "(a|b)*ab"),
    "automaton": (lambda text: read_automaton(text, "ab").automaton, "start: p\nfinal: q\np a q"),
    "derivation": (
        lambda text: list(map(symbols_of, read_derivations(text, G))),
        "S => AB => aAB => aB => ab",
    ),
    "first": (lambda text: read_lookaheads(text, G, "first"), "FIRST(A) = {a, ε}\nFIRST(B) = {b}"),
    "follow": (lambda text: read_lookaheads(text, G, "follow"), "S: $\nA: b\nB: $"),
    "variables": (lambda text: read_variables(text, G, "nullable"), "{A, B}"),
    "cyk": (
        lambda text: [[cell.variables for cell in row] for row in read_cyk_table(text, CNF, tuple("aab"))],
        "{A} {A} {B}\n{} {S}\n{S}",
    ),
    "words": (
        lambda text: [
            [w.word for w in side] for side in read_word_lists(text, "ab", {"in": 2, "out": 2}).values()
        ],
        "in: b, ab\nout: a, ba",
    ),
    "yes": (lambda text: read_yes_or_no(text, "member"), "yes"),
}
WRAPPINGS = {
    "quote": lambda text: "> " + text.replace("\n", "\n> "),
    "quote below a title": lambda text: "Answer:\n\n> " + text.replace("\n", "\n> "),
    "fence": lambda text: f"```text\n{text}\n```",
    "display": lambda text: f"$$\n{text}\n$$",
    "label": lambda text: f"b) {text}",
    "label above": lambda text: f"**2.(c)**\n{text}",
    "heading": lambda text: f"## Second attempt\n\n{text}",
    "paragraphs": lambda text: '<p class="x">' + text.replace("\n", "</p>\n<p>") + "</p>",
    "colour": lambda text: f'<span style="color: red">{text}</span>',
}


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_what_surrounds_an_answer_is_removed(wrapping):
    for kind, (read, core) in KINDS.items():
        assert read(WRAPPINGS[wrapping](core)) == read(core), kind


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("grammar", "$ S &arrow.r a S | B \\\n  B &-> b | epsilon.alt $"),
        ("grammar", "S <- aS | B\nB ← b | *e*"),
        ("grammar", "## S -> aS | B\n## B -> b | eps(empty)"),
        ("grammar", "Variable | Rules\n--- | ---\nS | aS \\| B\nB | b \\| ε"),
        ("grammar", "<table><tr><td>S<td>→<td>aS | B</tr><tr><td>B<td>→<td>b | &epsilon;</tr></table>"),
        ("regex", "iii. R_1 = (a\\|b)\\*ab."),
        ("regex", "\\[ \\boxed{(\\texttt{a} \\cup \\texttt{b})^\\ast \\, ab} \\]"),
        ("regex", "$ (a union b)^* a b $"),
        ("regex", "The expression is:\n{a,b}<sup>*</sup>a{1}b (all that end in ab)"),
        ("regex", "A. r := (a or b)*ab"),
        ("regex", "\\item \\verb|(a+b)*ab|"),
        ("follow", "| Zeichen | Folgemenge |\n|---|---|\n| S | \\$ |\n| A | b |\n| B | \\$ |"),
        ("regex", "/^(?:[a-b])*ab$/"),
        (
            "derivation",
            "S =lm=> AB -2-> aAB \\xRightarrow[lm]{} aB \\stackrel{4}{\\Rightarrow} ab, so it is in",
        ),
        ("derivation", "| Form | Rule |\n|---|---|\n| S | |\n| AB | S → AB |\n| aAB | |\n| aB | |\n| ab | |"),
        ("derivation", "[S [A a [A ε]] [B b]]"),
        ("derivation", "(S (A (a) (A)) (B b))"),
        ("derivation", "S(A(a, A(λ)), B(b))"),
        ("derivation", "\\Tree [.S [.A a [.A $\\epsilon$ ] ]\n[.B b ] ]"),
        ("first", "| | First | Follow |\n|-|-|-|\n| **A** | a, ε | b |\n| **B** | b | $ |"),
        ("first", "| | A | B |\n| FIRST | a, ε | b |"),
        ("first", "First of A is {a, ε}\nFIRST(B) = FIRST(b) = {b}"),
        ("follow", "| | First | Follow |\n| S | a, b | $ |\n| A | a, epsilon | b |\n| B | b | $ |"),
        ("follow", "FIRST(B) = {b}\nFOLLOW(B) = FOLLOW(S) = {$}\nFOLLOW(A) = FIRST(B) ∪ {} = {b}"),
        ("cyk", "| | j=1 | j=2 | j=3 |\n| i=1 | A | - | S |\n| i=2 | - | A | S |\n| i=3 | - | - | B |"),
        (
            "cyk",
            "| | a | a | b |\n| Length 1 | A | A | B |\n"
            "| Length 2 | | S |\n| Length 3 | S |\nHence it is in L(G).",
        ),
        ("cyk", "X11 = {A}, X22 = {A}, X33 = {B}\nX12 = {}, X23 = {S}\nX13 = {S}"),
        ("cyk", "| | | S |\n| | ∅ | S |\n| A | A | B |"),
        ("words", "| In | Out |\n|---|---|\n| b | a |\n| ab | ba |"),
        ("words", "- **Accepted:** `b`, `ab`\n- **Rejected:** a, ba"),
        ("yes", "(ii) $ab \\in L(G)$"),
    ],
)
def test_habits_of_each_kind(kind, text):
    read, core = KINDS[kind]
    assert read(text) == read(core)


def test_a_tree_is_read_in_the_order_asked_for():
    (forms,) = read_derivations("[S [A ε] [B b]]", G, "rightmost")
    assert symbols_of(forms) == symbols_of(read_derivations("S => AB => Ab => b", G)[0])


@pytest.mark.parametrize("text", ["[S [A a", "[S [A ε]] b]", "[S [A ε] [B]]", "[S [a b]]", "[S [] ]"])
def test_a_broken_tree_is_refused(text):
    with pytest.raises(NotationError):
        read_derivations(text, G)


def test_a_sign_is_not_markup_where_it_is_a_terminal():
    assert read_grammar("S -> a *b* | $", "ab*$").grammar == grammar("S -> a * b * | $")
    assert read_regex("a+$", "a$").regex == read_regex("a+'$'", "a$").regex
    assert symbols_of(read_derivations("S\n(S)", grammar("S -> ( S ) | a"))[0])[1][0] == "("


def test_an_error_points_at_what_was_typed():
    with pytest.raises(NotationError) as caught:
        read_regex("> b) $$\\mathtt{a}\\,\\texttt{b})$$", "ab")
    assert (caught.value.line, caught.value.column) == (1, 30)
