"""Trying many grammars against one language, on its short words. It proves nothing about longer ones."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.numbered import number
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, Diagrams, Node
from grader.formal.word_sets.word_table import WordTable

_WORK_PER_SYMBOL = 30


class Example(NamedTuple):
    """A word that a grammar gets wrong: one that it lacks if `belongs`, and otherwise an extra one."""

    word: Word
    belongs: bool


class ShortWords:
    """`empty_word` says whether a grammar must derive ε; None if it may or may not.

    All the grammars share one store of sets, so one that differs little from an earlier one costs little.
    """

    def __init__(
        self, reference: Grammar, alphabet: Iterable[Terminal], empty_word: bool | None, budget: Budget
    ) -> None:
        self._reference, self._empty_word = reference, empty_word
        self._store = Diagrams(alphabet, budget)
        self._tables: dict[Grammar, WordTable] = {}

    def mistakes(self, grammar: Grammar, up_to: int) -> Iterator[Example]:
        """Shortest first: for each length, the first missing word and the first extra one."""
        return self._examples(self._sides(grammar, up_to))

    def differences(self, expected: Grammar, given: Grammar, up_to: int) -> Iterator[Example]:
        """As `mistakes`, but against another grammar than the reference."""
        one, other = self._table(expected), self._table(given)
        return self._examples((one.words(length), other.words(length)) for length in range(up_to + 1))

    def has_the_right_words(self, grammar: Grammar, up_to: int) -> bool:
        """Apart from ε."""
        return not any(example.word for example in self.mistakes(grammar, up_to))

    def derives(self, grammar: Grammar, word: Word) -> bool:
        return self._store.contains(self._table(grammar).words(len(word)), word)

    def is_no_worse(self, after: Grammar, before: Grammar, up_to: int) -> bool:
        """Whether `before` gets wrong every word that `after` does."""
        minus = self._store.difference
        return not any(
            minus(minus(wanted, new), minus(wanted, old)) or minus(minus(new, wanted), old)
            for (wanted, new), (_, old) in zip(
                self._sides(after, up_to), self._sides(before, up_to), strict=True
            )
        )

    def _sides(self, grammar: Grammar, up_to: int) -> Iterator[tuple[Node, Node]]:
        """For each length, the words that are wanted and those that the grammar has."""
        expected, given = self._table(self._reference), self._table(grammar)
        if self._empty_word is not None:
            yield EPSILON if self._empty_word else EMPTY, given.words(0)
        for length in range(1, up_to + 1):
            yield expected.words(length), given.words(length)

    def _examples(self, sides: Iterable[tuple[Node, Node]]) -> Iterator[Example]:
        for expected, given in sides:
            if (word := self._store.first_word_outside(expected, given)) is not None:
                yield Example(word, belongs=True)
            if (word := self._store.first_word_outside(given, expected)) is not None:
                yield Example(word, belongs=False)

    def _table(self, grammar: Grammar) -> WordTable:
        if (table := self._tables.get(grammar)) is None:
            self._store.budget.spend(_WORK_PER_SYMBOL * sum(1 + len(rule.right) for rule in grammar.rules))
            table = self._tables[grammar] = WordTable(number(grammar), self._store)
        return table
