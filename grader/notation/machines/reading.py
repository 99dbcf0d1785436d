"""Reads a finite automaton, typed or saved by JFLAP."""

from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.jflap import jflap_structure
from grader.notation.limits import check_size
from grader.notation.machines.cleaning import cleaned_lines
from grader.notation.machines.jflap import read_jflap_automaton
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.typed import read_typed_automaton


def read_automaton(text: str, alphabet: Collection[Terminal] | None = None) -> AutomatonReading:
    """Read an automaton, or raise a NotationError. With an alphabet, fewer texts are ambiguous."""
    if (structure := jflap_structure(text, ("fa",))) is not None:
        return read_jflap_automaton(structure, alphabet)
    check_size(text)
    return read_typed_automaton(cleaned_lines(text, alphabet), alphabet)
