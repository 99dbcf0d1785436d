"""Pushdown automata as the textbooks write them, and as JFLAP saves them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.pushdown.automata import Move, Pda
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.machines.pushdown.writing import write_pda
from grader.notation.machines.reading import read_automaton
from tests.support.pdas import jflap_eight, jflap_seven, random_pdas

HEADER = "start: p\nfinal: q\n"


def labels(lines, alphabet="ab"):
    moves = read_pda(HEADER + lines, alphabet).pda.moves
    return [tuple(" ".join(part) for part in move[1:4]) for move in moves]


@pytest.mark.parametrize(
    "line",
    [
        *(
            "p -> q: a, Z -> AZ",
            "p→q: a,Z→AZ",
            "p -> q: a, Z; AZ",
            "p -> q: a, Z / A Z",
            "p -> q: (a, Z, AZ)",
        ),
        *("p -a,Z/AZ-> q", "p --a, Z -> AZ--> q", "p -> q on a; Z/AZ", "3. p -> q [a, Z; AZ] // push"),
        *("δ(p, a, Z) = {(q, AZ)}", "delta(p,a,Z) = (q,AZ)", "(p, a, Z) -> (q, AZ),", "p, a, Z -> q, AZ"),
        *(
            "(q, AZ) ∈ δ(p, a, Z)",
            "((p, a, Z), (q, AZ))",
            "Δ = {((p,a,Z),(q,AZ))}",
            "Δ = {\n((p,a,Z),(q,AZ)),\n}",
        ),
        *(
            r"$\delta(p, a, Z) = \{(q, AZ)\}$",
            r"p \to q: a, Z \rightarrow AZ \\",
            "p -> q: 'a', \"Z\" -> <A> Z",
        ),
    ],
)
def test_each_books_form_is_the_same_move(line):
    assert read_pda(HEADER + line, "ab").pda.moves == (Move("p", ("a",), ("Z",), ("A", "Z"), "q"),)


@pytest.mark.parametrize(
    "empty", ["ε", "ϵ", "λ", "Λ", "eps", "Epsilon", "lambda", "empty", r"\varepsilon", '""', "'ε'", "e"]
)
def test_the_empty_word_is_never_letters(empty):
    assert labels(f"p -> q: {empty}, {empty} -> A\nq -> q: a, A -> {empty}") == [
        ("", "", "A"),
        ("a", "A", ""),
    ]


@pytest.mark.parametrize(
    ("lines", "alphabet", "expected"),
    [
        ("p -> q: 0, Z0 / 0Z0 | 0, 0 / 00", "01", [("0", "Z0", "0 Z0"), ("0", "0", "0 0")]),
        ("p -> q: a, Z₀ / AZ_0", "ab", [("a", "Z0", "A Z0")]),
        (
            "p -> q: 0, Z / A0Z | 0, A / ε | 1, 0 / ε",
            "01",
            [("0", "Z", "A 0 Z"), ("0", "A", ""), ("1", "0", "")],
        ),
        ("p -> q: a, S' -> S1S | b, S1 -> S", "ab", [("a", "S'", "S1 S"), ("b", "S1", "S")]),
        ("p -> q: ε, ε -> $; a, $ -> #$", "ab", [("", "", "$"), ("a", "$", "# $")]),
        ("p -> q: \\epsilon, $ \\to $", "ab", [("", "$", "$")]),
        ("δ(p, (, Z) = {(q, (Z), (q, ))}", "()", [("(", "Z", "( Z"), ("(", "Z", ")")]),
        ("p -> q: ε, T -> T/F\nq -> q: /, / -> ε", "a/", [("", "T", "T / F"), ("/", "/", "")]),
        ("p -> q: ε, E -> id+E\nq -> q: id, id -> ε", ["id", "+"], [("", "E", "id + E"), ("id", "id", "")]),
        ("p -> q: e, e -> ε", "ie", [("e", "e", "")]),
        ("p -> q: ab, Z -> aabZ", "ab", [("a b", "Z", "a a b Z")]),
    ],
)
def test_symbols_are_told_apart(lines, alphabet, expected):
    assert labels(lines, alphabet) == expected


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("p -> q: a, Z", 9, "three parts"),
        ("p -> q: a -> Z, A", 9, "three parts"),
        ("p -> q: a, b, Z -> A", 9, "three parts"),
        ("p -> q: a, Z -> AZ | BZ", 9, "three parts"),
        ("p -> q: a, -> A", 12, "missing"),
        ("p -> q: a, E -> A", 12, "could be a symbol or stand for ε"),
        ("p -> q: _, Z -> ε", 9, "could be a symbol or stand for ε"),
        ("p -> q: a, Z -> εZ", 17, "ε among other symbols"),
        ("p -> q: a, Z -> epsilom", 17, "letter by letter"),
        ("p -> q: a, Z -> push A", 17, "letter by letter"),
        ("p -> q: a, Z -> A eps", 17, "letter by letter"),
        ("p -> q: a, Z0 -> 0Z", 12, "one symbol or two"),
        ("δ(p, a, Z) = {q}", 15, "A state and what is pushed"),
        ("p a Z AZ q", 1, "neither a transition"),
        ("p -> q: a, Z -> " + "A" * 101, 17, "too long"),
    ],
)
def test_a_doubtful_line_is_sent_back_with_its_place(line, column, cause):
    with pytest.raises(NotationError, match=cause) as raised:
        read_pda(HEADER + line, "ab")
    assert (raised.value.line, raised.value.column) == (3, column)


@pytest.mark.parametrize(
    ("header", "stack", "acceptance"),
    [
        ("Homework 6\nStart state: q₀; F = {q_1}", ("Z",), "final-state"),
        ("start: q0", ("Z",), "empty-stack"),
        ("start: q0\nfinal: q1\naccept: empty stack\nstack: none", (), "empty-stack"),
        (
            "initial q0\naccept: q1\nAccepts by final state and empty stack\nInitial stack symbol: $",
            ("$",),
            "both",
        ),
    ],
)
def test_header_lines(header, stack, acceptance):
    pda = read_pda(f"{header}\nq0 -> q1: a, ε -> A").pda
    assert (pda.start, pda.stack_start, pda.acceptance) == ("q0", stack, acceptance)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("start: p\nfinal: q\nstack: $", "starts with Z"),
        ("start: p\nfinal: q\naccept by: empty stack", "must accept by final state"),
        ("start: p", "no final state is named"),
        ("final: q", "No start state"),
        ("start: p, q\nfinal: q", "Both p and q"),
        ("start: p\nfinal: r", "r is in no transition"),
    ],
)
def test_a_header_that_does_not_fit_the_task_is_sent_back(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_pda(f"{text}\np -> q: a, $ -> ε", "ab", ("Z",), "final-state")


def test_z0_serves_as_z_where_z_is_not_used():
    assert read_pda(HEADER + "p -> q: a, Z0 / Z0", "ab", ("Z",)).pda.stack_start == ("Z0",)
    assert read_pda(HEADER + "p -> q: a, Z_0 / Z", "ab", ("Z",)).pda.stack_start == ("Z",)


NAMES = st.sampled_from([*"aeEZ0,;/|$#_-'\"(<\\ ", "Z0", "id", "S'", "->", "q1"]).filter(str.strip)
STRINGS = st.lists(NAMES, max_size=3).map(tuple)
STATES = st.sampled_from(["p", "q1", "q_1", "start", "none", "a b", "it's"])


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.builds(Move, STATES, STRINGS, STRINGS, STRINGS, STATES), max_size=3), STRINGS)
def test_what_is_written_reads_back(moves, stack):
    pda = Pda.of("p", ["q1"], moves, stack[:1], "both")
    back = read_pda(write_pda(pda, pda.alphabet), pda.alphabet).pda
    assert (back.moves, back.stack_start, back.accepting) == (pda.moves, pda.stack_start, pda.accepting)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(random_pdas)
def test_jflap_seven(pda):
    assert read_pda(jflap_seven(pda), "ab", pda.stack_start, pda.acceptance).pda == pda


def test_jflap_eight_has_its_own_start_symbol_unless_the_task_has_one():
    bottom = '<structure type="BOS_symbol"><value>$</value></structure>'
    text = jflap_eight("pda", [1], [2], [(1, 2, "<pop>$</pop><input/><push>AB</push>")], bottom)
    move = Move("q1", (), ("$",), ("A", "B"), "q2")
    assert read_pda(text).pda == Pda.of("q1", ["q2"], [move], ("$",), states=["q0", "q1"])
    overridden = read_pda(text, "ab", ())
    assert (overridden.pda.stack_start, overridden.warnings[0].code) == ((), "stack-start-overridden")


def test_jflap_eight_saves_finite_automata_and_grammars_too():
    automaton = read_automaton(jflap_eight("fsa", [0], [2], [(0, 2, "<input>a</input>")])).automaton
    assert (automaton.accepting, automaton.transitions) == ({"q2"}, (("q0", ("a",), "q2"),))
    grammar = read_grammar(
        '<?xml version="1.0"?><structure type="grammar"><structure type="production_set">'
        "<production><lhs>A</lhs><rhs/></production><production><lhs>S</lhs><rhs>aA</rhs></production></structure>"
        '<structure type="start_var"><value>S</value></structure></structure>'
    ).grammar
    assert (grammar.start.name, len(grammar.rules)) == ("S", 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (jflap_eight("pda", [], [2], []), "no start state"),
        (jflap_eight("pda", [0], [2], [(0, 7, "")]), "a state that is not in it"),
        (jflap_eight("turing", [0], [2], []), "holds a Turing machine"),
        (jflap_eight("pda", [0], [2], [(0, 1, "<input>E</input>")]), "from q0 to q1.*leave the field empty"),
    ],
    ids=range(4),
)
def test_a_faulty_file_is_sent_back(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_pda(text, "ab")


@pytest.mark.parametrize(
    "lines",
    [
        "p -> q: a, Z -> AZ  # ok\nq -> q: b, A -> ε (pop one)",
        "δ(p, a, Z) = {[q, AZ]}, δ(q, b, A) = {[q, λ]}",
        "(p, a, Z) ⊢ (q, AZ)\n(q, b, A) |- (q, Ɛ)",
        "(p, a, Z, q, AZ)\n(q, b, A; q, ε)",
        "p to q: a, Z -> AZ\nq -[b, A; ε]-> q",
        "| From | To | Read | Pop | Push |\n|--|--|--|--|--|\n| p | q | a | Z | AZ |\n| q | q | b | A | ε |",
        "State | Input | Stack top | Move\np | a | Z | (q, AZ)\nq | b | A | (q, ε)",
    ],
)
def test_comments_tuples_and_tables(lines):
    assert read_pda(HEADER + lines, "ab").pda.moves == (
        Move("p", ("a",), ("Z",), ("A", "Z"), "q"),
        Move("q", ("b",), ("A",), (), "q"),
    )


def test_a_hash_that_is_pushed_opens_no_comment():
    assert labels("p -> q: a, # -> a # ab") == [("a", "#", "a # a b")]


@pytest.mark.parametrize(
    ("lines", "start"),
    [
        ("p -> q: a, z -> Az", "z"),
        ("p -> q: a, Z0 -> A\nq -> q: b, A -> Z0", "Z0"),
        ("p -> q: a, ε -> z\nq -> q: b, z -> ε", "Z"),
        ("p -> q: a, ε -> Z0", "Z"),
    ],
)
def test_only_a_symbol_that_no_move_brings_is_another_name_for_the_bottom(lines, start):
    assert read_pda(HEADER + lines, "ab", ("Z",)).pda.stack_start == (start,)


@pytest.mark.parametrize(
    "lines", ["p -> q: @, @ -> A\nq -> q: a, A -> @", "p -> q: ε, e -> A\nq -> q: a, A -> e"]
)
def test_a_private_sign_for_nothing_is_sent_back(lines):
    with pytest.raises(NotationError, match="could be a symbol or stand for ε"):
        labels(lines)


def test_a_start_symbol_that_is_named_but_not_used_brings_no_warning():
    assert not read_pda(HEADER + "stack: Z\np -> q: a, ε -> A", "ab", ("Z",)).warnings
