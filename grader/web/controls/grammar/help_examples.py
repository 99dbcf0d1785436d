"""The examples in help.html. A test checks each against the reader."""

from typing import NamedTuple


class Habit(NamedTuple):
    """Another way to write a grammar, which is accepted."""

    what: str
    typed: str
    read_as: str


class Doubt(NamedTuple):
    """A text that is sent back as unreadable, and what to write instead."""

    typed: str
    why: str
    instead: str


ALPHABET = ("a", "b", "0", "1", "+", "id")

HABITS = (
    Habit("Other arrows and bars", "S → aSb / λ", "S -> a S b | ε"),
    Habit("Rules on one line", "S => AB; A => a; B => eps", "S -> A B\nA -> a\nB -> ε"),
    Habit("A rule on several lines", "S ::= aS\n    | b", "S -> a S | b"),
    Habit("Indices and primes", "S -> X_1 S'\nX₁ -> a\nS' -> b", "S -> X1 S'\nX1 -> a\nS' -> b"),
    Habit(
        "Long names",
        "Sum -> id + <the rest>\n<the rest> -> Sum",
        "Sum -> 'id' + <the rest>\n<the rest> -> Sum",
    ),
    Habit("Numbers and remarks", "1. S -> aS  // any a's\n2. S -> b", "S -> a S | b"),
    Habit("Another start variable", "start: B\nA -> a\nB -> AA", "B -> A A\nA -> a"),
    Habit("LaTeX", r"$S \to 0S1 \mid \varepsilon$", "S -> 0 S 1 | ε"),
    Habit("Typst", "$ S &-> 0 S 1 | epsilon $", "S -> 0 S 1 | ε"),
    Habit("Markdown", "> b) **S** → `aS` | *ε*", "S -> a S | ε"),
)

DOUBTS = (
    Doubt("S -> 0S1 | S1\nS1 -> 1", "In 0S1, S1 may be one symbol or two.", "S -> 0 S 1 | S1\nS1 -> 1"),
    Doubt("S -> a*b", "Repetition is not part of a grammar.", "S -> aS | b"),
    Doubt("S -> aS\n     b", "The second line may or may not be an alternative.", "S -> aS\n   | b"),
    Doubt("S -> aSb | E", "E may be a variable or the empty word.", "S -> aSb | ε"),
    Doubt("S -> a\nB -> b\nW -> SB", "The start may be S or W.", "start: W\nS -> a\nB -> b\nW -> SB"),
)
