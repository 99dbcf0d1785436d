"""Reads a finite automaton, typed, saved by JFLAP or drawn in another format."""

from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.jflap import jflap_structure
from grader.notation.layouts import without_layout
from grader.notation.machines.cleaning import cleaned_lines
from grader.notation.machines.declarations import plain_statements, without_captions
from grader.notation.machines.foreign.reading import as_typed
from grader.notation.machines.jflap import read_jflap_automaton
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.tables import with_plain_table
from grader.notation.machines.typed import read_typed_automaton


def read_automaton(text: str, alphabet: Collection[Terminal] | None = None) -> AutomatonReading:
    """Read an automaton, or raise a NotationError. With an alphabet, fewer texts are ambiguous."""
    text = without_layout(text)
    if (structure := jflap_structure(text, ("fa",))) is not None:
        return read_jflap_automaton(structure, alphabet)
    lines = plain_statements(cleaned_lines(as_typed(text), alphabet), alphabet)
    return read_typed_automaton(with_plain_table(without_captions(lines, alphabet), alphabet), alphabet)
