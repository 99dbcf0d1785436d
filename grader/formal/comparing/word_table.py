"""Temporary: moved to word_sets.word_table."""

from grader.formal.word_sets.word_table import WordTable

__all__ = ["WordTable"]
