"""Temporary: re-exports names that have moved."""

from grader.notation.expressions.reading import read_regex
from grader.notation.machines.reading import read_automaton

__all__ = ["read_automaton", "read_regex"]
