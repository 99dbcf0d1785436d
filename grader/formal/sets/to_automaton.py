"""A finite automaton for a set, where one can be found."""

from grader.formal.regular.automata import Automaton
from grader.formal.sets.syntax import SetLanguage


def automaton_of_set(language: SetLanguage) -> Automaton | None:
    """Return the minimal complete DFA. None means that none was found, not that the set is not regular."""
    return None
