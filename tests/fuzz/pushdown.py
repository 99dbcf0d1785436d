"""The fuzz target for the readers of pushdown automata."""

from contextlib import suppress

from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.machines.pushdown.writing import write_pda
from tests.support.pdas import TEXTBOOK, jflap_eight, jflap_seven

PDA_SEEDS = [
    TEXTBOOK["brackets"].answer,
    "start: q_0\naccept by: empty stack\nstack: Z0\nδ(q0, a, Z₀) = {(q0, AZ0), (q1, ε)}\n"
    "((q1, e, A), (q1, e))",
    'start: p; final: q\np -a, "id"; <X> S\'-> q\n$p \\to q: \\epsilon, \\$ / # | b, A / eps$',
    jflap_seven(read_pda(TEXTBOOK["a^n b^n"].answer).pda),
    jflap_eight("pda", [0], [1], [(0, 1, "<input>a</input><pop/><push>AZ</push>")]),
]


def pda(data):
    """Any text is refused with a message, or read as an automaton that is written and read back the same."""
    for alphabet in (None, ("a", "b"), ("id", ",", "(", ")", "/", "e")):
        first = None
        with suppress(NotationError):
            first = read_pda(decode(data), alphabet).pda
        if first:
            again = read_pda(written := write_pda(first, alphabet), alphabet).pda
            assert _parts(again) == _parts(first), written


def _parts(read):
    return set(read.states), read.start, read.accepting, read.moves, read.stack_start, read.acceptance
