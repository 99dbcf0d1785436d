"""Temporary: moved to word_sets.diagrams."""

from grader.formal.word_sets.diagrams import MAX_LENGTH, Diagrams

__all__ = ["MAX_LENGTH", "Diagrams"]
