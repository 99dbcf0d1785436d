"""A context-free grammar for a set, where one can be found."""

from functools import lru_cache

from grader.formal.grammar import Grammar
from grader.formal.regular.automata import Automaton
from grader.formal.regular.linear import grammar_of_automaton
from grader.formal.sets.compiling.compiler import compiled
from grader.formal.sets.syntax import SetLanguage


@lru_cache(maxsize=64)
def grammar_of_set(language: SetLanguage) -> Grammar | None:
    """Return a grammar. None means that none was found, not that the set is not context-free."""
    result, _ = compiled(language)
    return grammar_of_automaton(result)[0] if isinstance(result, Automaton) else result
