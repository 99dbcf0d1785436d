"""Fuzz targets for machines in other programs' formats, and for parse trees."""

from contextlib import suppress

from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.turing.reading import read_turing_machine
from tests.fuzz.targets import automaton, outcome
from tests.notation.drawings import FORMATS
from tests.notation.readers import READERS


def drawing(data):
    automaton(data)
    with suppress(NotationError):
        text = decode(data)
        for read in (read_pda, read_turing_machine):
            outcome(lambda text, read=read: read(text, "ab"), text)


def tree(data):
    with suppress(NotationError):
        outcome(READERS["derivation"], decode(data))


TARGETS = {"drawing": drawing, "tree": tree}
SEEDS = {
    "drawing": [write(2, {1}, [(0, "a", 1), (1, "ε", 1)]) for write in FORMATS],
    "tree": ["[S a [S [A ε] [X1 b]] b]", "S(a, S(A(a) X1(b)), b)", r"\Tree [.S [.A a ] [.X1 b ] ]"],
}
