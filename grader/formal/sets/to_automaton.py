"""A finite automaton for a set, where one can be found."""

from grader.formal.regular.automata import Automaton
from grader.formal.sets.compiling.compiler import compiled
from grader.formal.sets.syntax import SetLanguage


def automaton_of_set(language: SetLanguage) -> Automaton | None:
    """Return the minimal complete DFA. None means that none was found, not that the set is not regular."""
    result, _ = compiled(language)
    return result if isinstance(result, Automaton) else None
