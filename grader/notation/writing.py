"""Temporary: re-exports names that have moved."""

from grader.notation.grammars.writing import (
    EPSILON,
    write_form,
    write_grammar,
    write_rule,
    write_symbol,
    write_word,
)

__all__ = ["EPSILON", "write_form", "write_grammar", "write_rule", "write_symbol", "write_word"]
