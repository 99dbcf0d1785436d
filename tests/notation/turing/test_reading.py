"""Turing machines as textbooks write them, and as JFLAP saves them."""

import pytest

from grader.formal.turing.machine import BLANK, Instruction
from grader.notation.errors import NotationError
from grader.notation.turing.reading import read_turing_machine
from grader.notation.turing.writing import write_turing_machine
from tests.support.turing_machines import TEXTBOOK, machine

HEAD = "start: q0\nfinal: q1\n"
MOVES = {
    Instruction("q0", ("a",), "q0", ("X",), ("R",)),
    Instruction("q0", ("b",), "q0", ("b",), ("R",)),
    Instruction("q0", (BLANK,), "q1", (BLANK,), ("L",)),
}
TWO_TAPES = Instruction("q0", ("a", BLANK), "q1", ("b", "a"), ("R", "S"))


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "q0 -> q0: a -> X, R\nq0 -> q0: b -> R\nq0 -> q1: _ -> _, L",
        HEAD + "q0 → q0: a; X, R\nq0 → q0: b ; b , R\nq0 → q1: □; □, L",
        HEAD + "q0 -a/X R-> q0\nq0 --b/bR--> q0\nq0 -␣/␣,L-> q1",
        HEAD + "q0 -> q0: a/X →\nq0 -> q0: b/b, →\nq0 -> q1: ⊔/⊔ ←",
        HEAD + "q0 -> q0: a/X,R; b/b,R\nq0 -> q1 _,_,L",
        HEAD + "tapes: 1\nq0 -> q0: a/X,R | b/b,R\nq0 -> q1: blank blank left",
        HEAD + "δ(q0, a) = (q0, X, R)\nδ(q0,b) = {(q0,b,R)}\nd(q0, _) = [q1, _, L].",
        HEAD + "blank: B\nq0, a -> q0, X, R\n(q0, b) -> (q0, b, R)\nq0 B -> q1 B L",
        HEAD + "(q0, a, q0, X, R), (q0, b, q0, b, R)\n(q0, _, q1, _, L)",
        HEAD + "q0 a X r q0\nq0 b b r q0\nq0 _ _ l q1",
        HEAD + "δ(q0, a) = (X, R, q0)\nδ(q0, b) = (b, R, q0)\nδ(q0, _) = (_, L, q1)",
        HEAD + "| State | Read | Write | Move | Next |\n|---|---|---|---|---|\n"
        "| q0 | a | X | R | q0 |\n| q0 | b | b | R | q0 |\n| q0 | _ | _ | L | q1 |",
        "δ  a  b  X  _\n->q0 (q0,X,R) (q0,b,R) - (q1,_,L)\n*q1 - - - -",
        "| State | a | X | b | □ |\n|--|--|--|--|--|\n"
        "| → q0 | q0, X, R | | q0 b R | q1,□,L |\n| * q1 | | | | |",
        "\ta\tX\tb\t_\n→q0\tq0,X,R\t\tq0,b,R\tq1,_,L\n* q1\t\t\t\t",
        "Homework 5\nstart: q₀\naccept: q₁\n1. $\\delta(q_0, a) = (q_0, X, R)$\n"
        "2. $\\delta(q_{0}, b) = (q_0, b, R)$\n3. $\\delta(q_0, \\sqcup) = (q_1, \\Box, L)$",
        HEAD + "\\begin{tabular}{c|cccc}\n & a & X & b & \\_ \\\\ \\hline\n"
        "$q_0$ & (q_0, X, R) & & (q_0, b, R) & (q_1, \\_, L) \\\\\n\\end{tabular}",
    ],
)
def test_each_notation_gives_the_same_machine(text):
    read = machine(text, "ab")
    assert (read.start, read.accepting, set(read.transitions)) == ("q0", {"q1"}, MOVES)


@pytest.mark.parametrize(
    "line",
    [
        "q0 -> q1: a; b, R | _; a, S",
        "q0 -> q1: (a, _) -> (b, a), (R, S)",
        "δ(q0, a, _) = (q1, b, a, R, N)",
        "δ(q0, (a, _)) = (q1, (b, R), (a, S))",
        "δ(q0, a, _) = [q1; b, R; a, S]",
    ],
)
def test_two_tapes(line):
    assert machine(HEAD + line, "ab").transitions == (TWO_TAPES,)


@pytest.mark.parametrize(
    ("line", "moves"),
    [
        ("q0 -> q1: 0, 1 -> R", ["00R", "11R"]),
        ("q0 -> q1: 0, 1 -> R, L", ["0RL", "1RL"]),
        ("q0 -> q1: ( -> ), R", ["()R"]),
        ("δ(q0, )) = (q1, (, L)", [")(L"]),
        ("q0 -> q1: # -> $, S", ["#$S"]),
        ("δ(q0, 0) = {(q1, 1, R), (q1, 0, L)}", ["01R", "00L"]),
        ("q0 -> q1: 0 -> '_', R", ["0_R"]),
        ("δ(q0, 0) = q1", ["00S"]),
    ],
)
def test_lists_choices_and_signs(line, moves):
    read = machine(HEAD + line, "01()#").transitions
    assert ["".join(move.read + move.write + move.directions) for move in read] == moves


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("final: q1\nq0 -> q1: a -> b, R", "No start state", None),
        (HEAD + "q0 -> q1: B -> B, R", "Is B the blank", 3),
        (HEAD + "q0 -> q1: ε -> a, R", "For the blank write _", 3),
        (HEAD + "q0 -> q1: a -> b, X", "not a direction", 3),
        (HEAD + "q0 -> q1: a -> b", "cannot be read as a label", 3),
        (HEAD + "q0 -> q1: ab -> b, R", "not one tape symbol", 3),
        (HEAD + "q0 -> q1: * -> *, R", "does not stand for any symbol", 3),
        (HEAD + "δ(q0, a) = (q1, R)", "next state, then the symbol", 3),
        (HEAD + "q0 -> q1: a/a R\nq0 -> q1: b/b R | _/_ R", "for 2 tapes", 4),
        (HEAD + "blank: a\nq0 -> q1: a/a R", "cannot be the blank", 3),
        (HEAD + "reject: q1\nq0 -> q1: a/a R", "both accept and reject", 3),
        (HEAD + "a b _\nq0 (q1,a,R) (q1,b,R)", "a cell for each of its 3", 4),
        (HEAD + "q0 -> q1: " + " | ".join(["a/a R"] * 6), "too many tapes", 3),
        ("start: 0\nfinal: 1\n0 0 1 0 R\n0 1 0 1 R", "which field is the next state", 3),
    ],
)
def test_what_is_unclear_is_sent_back_with_its_line(text, cause, line):
    with pytest.raises(NotationError, match=cause) as refusal:
        machine(text, "ab01")
    assert refusal.value.line == line


def test_states_that_halt():
    reading = read_turing_machine(
        "start: p\nreject: no\np -> q_accept: a -> R\np -> no: b -> R\nno -> p: a -> R\np -> p: Y, _ -> R",
        "ab",
    )
    assert (reading.machine.accepting, reading.machine.rejecting) == ({"q_accept"}, {"no"})
    assert [(w.code, w.line) for w in reading.warnings] == [
        ("assumed-final", None),
        ("absent-symbol", 6),
        ("leaves-final-state", 5),
    ]


@pytest.mark.parametrize("name", TEXTBOOK)
def test_a_written_machine_reads_back(name):
    original = machine(TEXTBOOK[name].text, TEXTBOOK[name].alphabet)
    assert machine(write_turing_machine(original), TEXTBOOK[name].alphabet) == original


def jflap(*labels, inner="<Machine0/>"):
    states = '<block id="0" name="q0"><tag>Machine0</tag><initial/></block>'
    states += '<block id="1" name="q1"><final/></block>'
    moves = "".join(
        f"<transition><from>0</from><to>{to}</to><read>{a}</read><write>{b}</write><move>{d}</move></transition>"
        for to, a, b, d in labels
    )
    return f"<structure><type>turing</type><automaton>{states}{moves}{inner}</automaton></structure>"


def test_jflap_7_with_blocks_as_states_and_its_shorthands():
    assert (
        set(machine(jflap((0, "a", "X", "R"), (0, "b", "~", "R"), (1, "", "", "L")), "ab").transitions)
        == MOVES
    )
    spelled = machine(jflap((0, "!□", "~", "R"), (1, "", "", "S")), "ab").transitions
    assert [move.read + move.write for move in spelled] == [("a", "a"), ("b", "b"), (BLANK, BLANK)]


def test_jflap_8_with_two_tapes():
    q0, q1 = (f"<name>q{n}</name><id>{n}</id>" for n in (0, 1))
    text = f"""<?xml version="1.0"?><structure type="turing"><tapes>2</tapes>
    <structure type="start_state"><state>{q0}</state></structure>
    <structure type="final_states"><state>{q1}</state></structure>
    <structure type="state_set"><state>{q0}</state><state>{q1}</state></structure>
    <structure type="transition_set"><transition><from>{q0}</from><to>{q1}</to><read1>□</read1>
    <write1>a</write1><move1>S</move1><read0>a</read0><write0>b</write0><move0>R</move0></transition></structure></structure>"""
    assert machine(text, "ab").transitions == (TWO_TAPES,)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (jflap((1, "a,b}w", "w", "R")), "sets a variable"),
        (jflap((1, "ab", "a", "R")), "not one tape symbol"),
        (jflap((1, "~", "~", "R"), (0, "a", "a", "R")), "~ or ! also covers"),
        (
            jflap((1, "a", "a", "R"), inner='<Machine0><block id="0"><initial/></block></Machine0>'),
            "building blocks",
        ),
        (jflap((1, "a", "a", "")), "not a direction"),
    ],
)
def test_jflap_features_that_are_not_run_are_refused_by_name(text, cause):
    with pytest.raises(NotationError, match=cause):
        machine(text, "ab")


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "δ(q0, a) = (q0, X, R), δ(q0, b) = (q0, b, R); δ(q0, _) = (q1, _, L)  # go back",
        HEAD + "(q0, a) ⊢ (q0, X, R) (mark it)\nq0 to q0: b -> R\nq0 -> q1: _/_ (left)",
    ],
)
def test_comments_and_rows_of_transitions(text):
    assert set(machine(text, "ab").transitions) == MOVES


def test_a_hash_on_the_tape_opens_no_comment():
    (move,) = machine("start: seek\nfinal: found\nseek # found # R", "a#").transitions
    assert move == Instruction("seek", ("#",), "found", ("#",), ("R",))


def test_a_written_symbol_before_the_arrow_is_sent_back():
    with pytest.raises(NotationError, match="lists a symbol twice"):
        machine(HEAD + "q0 -> q0: a, X -> R\nq0 -> q1: b, b -> R", "ab")
