"""The words that some of an answer's variables should derive."""

from collections.abc import Mapping

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Variable, Word
from grader.formal.parsing.guarded_cyk import GuardedParser, GuardedRule


class Targets:
    """Each variable of `counterparts` should derive the words, ε aside, of its counterpart in the reference.

    `empty_word` says whether the start must derive ε; None if it may or may not.
    """

    def __init__(
        self,
        reference: Grammar,
        counterparts: Mapping[Variable, Variable],
        empty_word: bool | None,
        budget: Budget,
    ) -> None:
        self.variables, self.empty_word = tuple(counterparts), empty_word
        self._counterparts = counterparts
        self._parser = GuardedParser((GuardedRule(*rule, 1) for rule in reference.rules), 1, budget)
        self._known: dict[Word, list[Variable]] = {}

    def deriving(self, word: Word) -> list[Variable]:
        """The variables that should derive the word."""
        if word not in self._known:
            cell = self._parser.cell(word)
            self._known[word] = [own for own, other in self._counterparts.items() if other in cell]
        return self._known[word]
