"""Temporary: moved to comparing.prepared_grammar."""

from grader.formal.comparing.prepared_grammar import PreparedGrammar as Language

__all__ = ["Language"]
