"""Temporary: re-exports names that have moved."""

from grader.notation.expressions.writing import write_regex
from grader.notation.machines.writing import write_automaton, write_path, write_transition

__all__ = ["write_automaton", "write_path", "write_regex", "write_transition"]
