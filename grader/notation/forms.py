"""Temporary: re-exports names that have moved."""

from grader.notation.grammars.forms import read_form, read_word

__all__ = ["read_form", "read_word"]
