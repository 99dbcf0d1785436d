"""How to write an answer: the page that the editor links to."""

from typing import NamedTuple

from flask import Blueprint, render_template

from grader.web.access import Who, allow

blueprint = Blueprint("notation_help", __name__)


class Habit(NamedTuple):
    what: str
    typed: str
    read_as: str


class Doubt(NamedTuple):
    typed: str
    why: str
    instead: str


class Answer(NamedTuple):
    what: str
    typed: str
    note: str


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
)

DOUBTS = (
    Doubt("S -> 0S1 | S1\nS1 -> 1", "In 0S1, S1 may be one symbol or two.", "S -> 0 S 1 | S1\nS1 -> 1"),
    Doubt("S -> a*b", "Repetition is not part of a grammar.", "S -> aS | b"),
    Doubt("S -> aS\n     b", "The second line may or may not be an alternative.", "S -> aS\n   | b"),
    Doubt("S -> aSb | E", "E may be a variable or the empty word.", "S -> aSb | ε"),
)

ANSWERS = (
    Answer("Derivation", "S => aSb => aaSbb => aabb", "Write every step. A step on each line will do too."),
    Answer("Set of variables", "{S, A}", "The empty set is {} or ∅."),
    Answer("Unit pairs", "(S,A), (A,B)", "Pairs such as (A,A) may be left out."),
    Answer("FIRST or FOLLOW sets", "FIRST(S) = {a, ε}\nFIRST(A) = {b}", "The end of the input is $."),
    Answer("CYK table", "{A} {B}\n{S}", "A line for each length of substring, from 1 up."),
    Answer("Words", "in: ε, ab\nout: a, ba", "Commas or new lines part the words."),
    Answer("Stages", "S -> A | a\nA -> b\n---\nS -> a | b", "Write the whole grammar for each stage."),
    Answer("Regular expression", "(a+b)*ab + ε", "+ and | are union. One or more is a^+."),
    Answer("Finite automaton", "start: p\nfinal: q\np -a,b-> p\np -ε-> q", "A JFLAP file will do too."),
)


@blueprint.get("/help/notation")
@allow(Who.ANYONE)
def page() -> str:
    return render_template(
        "help/notation.html", alphabet=ALPHABET, habits=HABITS, doubts=DOUBTS, answers=ANSWERS
    )
