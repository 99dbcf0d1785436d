"""Temporary: re-exports names that have moved."""

from grader.notation.grammars.reading import GrammarReading as Reading
from grader.notation.grammars.reading import read_grammar
from grader.notation.warnings import ReadingWarning

__all__ = ["Reading", "ReadingWarning", "read_grammar"]
