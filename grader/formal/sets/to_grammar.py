"""A context-free grammar for a set, where one can be found."""

from grader.formal.grammar import Grammar
from grader.formal.sets.syntax import SetLanguage


def grammar_of_set(language: SetLanguage) -> Grammar | None:
    """Return a grammar. None means that none was found, not that the set is not context-free."""
    return None
