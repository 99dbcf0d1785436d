"""Textbook Turing machines, each with its set and a predicate for it, and slips made in them."""

import re
from typing import NamedTuple

from grader.exercises.loading import build_assignment
from grader.formal.turing.edits import TuringEdit
from grader.formal.turing.machine import BLANK
from grader.notation.turing.reading import read_turing_machine


def typed(rows, start="q0", final="f"):
    """The text of a machine from rows such as "q0 a X R q1", with commas between them."""
    moves = (row.split() for row in rows.split(","))
    lines = (f"{p} -> {q}: {read} -> {write}, {move}" for p, read, write, move, q in moves)
    return "\n".join((f"start: {start}", f"final: {final}", *lines))


def machine(text, alphabet=None):
    return read_turing_machine(text, alphabet).machine


def turing(**keys):
    return build_assignment({"title": "A task", "kind": "turing", **keys})


class Textbook(NamedTuple):
    set: str
    alphabet: str
    holds: object
    text: str


def _blocks(word, letters):
    return word == "".join(letter * (len(word) // len(letters)) for letter in letters)


TEXTBOOK = {
    "anbn": Textbook(
        "{ a^n b^n | n >= 1 }",
        "ab",
        lambda w: bool(w) and _blocks(w, "ab"),
        typed(
            "q0 a X R q1, q1 a a R q1, q1 Y Y R q1, q1 b Y L q2, q2 a a L q2, q2 Y Y L q2, q2 X X R q0,"
            "q0 Y Y R q3, q3 Y Y R q3, q3 _ _ S f"
        ),
    ),
    "anbncn": Textbook(
        "{ a^n b^n c^n | n >= 1 }",
        "abc",
        lambda w: bool(w) and _blocks(w, "abc"),
        typed(
            "q0 a X R q1, q1 a a R q1, q1 Y Y R q1, q1 b Y R q2, q2 b b R q2, q2 Z Z R q2, q2 c Z L q3,"
            "q3 a a L q3, q3 b b L q3, q3 Y Y L q3, q3 Z Z L q3, q3 X X R q0, q0 Y Y R q4, q4 Y Y R q4,"
            "q4 Z Z R q4, q4 _ _ S f"
        ),
    ),
    "palindromes": Textbook(
        "{ w in {a,b}* | w = w^R }",
        "ab",
        lambda w: w == w[::-1],
        typed(
            "q0 a _ R q1, q1 a a R q1, q1 b b R q1, q1 _ _ L q2, q2 a _ L q5, q2 _ _ S f,"
            "q0 b _ R q3, q3 a a R q3, q3 b b R q3, q3 _ _ L q4, q4 b _ L q5, q4 _ _ S f,"
            "q5 a a L q5, q5 b b L q5, q5 _ _ R q0, q0 _ _ S f"
        ),
    ),
    "powers": Textbook(
        "{ 0^(2^n) | n >= 0 }",
        "0",
        lambda w: len(w).bit_count() == 1,
        typed(
            "q0 0 _ R q1, q1 X X R q1, q1 _ _ R f, q1 0 X R q2, q2 X X R q2, q2 0 0 R q3, q3 X X R q3,"
            "q3 0 X R q2, q2 _ _ L q4, q4 0 0 L q4, q4 X X L q4, q4 _ _ R q1"
        ),
    ),
    "copies": Textbook(
        "{ w '#' w | w in {a,b}* }",
        "ab#",
        lambda w: bool(re.fullmatch(r"([ab]*)#\1", w)),
        typed(
            "q0 a X R q1, q1 a a R q1, q1 b b R q1, q1 # # R q2, q2 X X R q2, q2 a X L q5,"
            "q0 b X R q3, q3 a a R q3, q3 b b R q3, q3 # # R q4, q4 X X R q4, q4 b X L q5,"
            "q5 X X L q5, q5 # # L q6, q6 a a L q6, q6 b b L q6, q6 X X R q0,"
            "q0 # # R q7, q7 X X R q7, q7 _ _ R f"
        ),
    ),
    "squares on two tapes, by guessing": Textbook(
        "{ w w | w in {a,b}* }",
        "ab",
        lambda w: w == w[: len(w) // 2] * 2,
        """start: p
        final: f
        tapes: 2
        p -> p: a -> a, R | _ -> a, R
        p -> p: b -> b, R | _ -> b, R
        p -> q: a, b, _ -> S | _ -> L
        q -> q: a, b -> S | a, b -> L
        q -> r: a, b, _ -> S | _ -> R
        r -> r: a -> R | a -> R
        r -> r: b -> R | b -> R
        r -> f: _ -> S | _ -> S""",
    ),
}

SUCCESSOR = typed("q0 0 0 R q0, q0 1 1 R q0, q0 _ _ L q1, q1 1 0 L q1, q1 0 1 S f, q1 _ 1 S f")


def slipped(original, random):
    """The machine with one transition left out, or wrong in its target, symbol written or direction."""
    move = random.choice(original.transitions)
    tape = random.randrange(original.tapes)

    def with_other(values, options):
        return (*values[:tape], random.choice([o for o in options if o != values[tape]]), *values[tape + 1 :])

    wrong = random.choice(
        [
            None,
            move._replace(target=random.choice([state for state in original.states if state != move.target])),
            move._replace(write=with_other(move.write, (BLANK, *original.symbols))),
            move._replace(directions=with_other(move.directions, "LRS")),
        ]
    )
    return TuringEdit(move, wrong).applied_to(original)
