"""Reads a Turing machine, typed or saved by JFLAP."""

from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.jflap import jflap_structure
from grader.notation.layouts import without_layout
from grader.notation.turing.checks import TuringReading, checked
from grader.notation.turing.jflap import read_jflap_machine
from grader.notation.turing.typed import read_typed_machine


def read_turing_machine(text: str, alphabet: Collection[Terminal] | None = None) -> TuringReading:
    """Read a machine, or raise a NotationError. With the input alphabet, fewer texts are ambiguous."""
    text = without_layout(text)
    alphabet = None if alphabet is None else frozenset(alphabet)
    if (structure := jflap_structure(text, ("turing", "turingbb"))) is not None:
        return checked(read_jflap_machine(structure, alphabet), alphabet)
    return checked(read_typed_machine(text, alphabet), alphabet)
