"""The words of a given language, for choosing test words and for knowing which are members."""

from contextlib import suppress
from functools import reduce
from random import Random

from grader.exercises.given_language import GivenLanguage
from grader.exercises.kinds.turing.suites import LEAST_LENGTH, LONGEST, usual_longest
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.sets.comparison import table_of
from grader.formal.sets.syntax import SetLanguage
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, Diagrams, Node

_REQUIRED_WORK = 6_000_000
# For the longer lengths: the usual work, and the most while hardly any of them has a member.
_USUAL_WORK, _MOST_WORK = 100_000, 2_000_000
_FEWEST_LENGTHS = 2
_MANY = 100


class Listing:
    """Knows every member up to `length`, and further as far as is cheap. Raises BudgetSpentError."""

    def __init__(self, language: GivenLanguage, alphabet: tuple[str, ...], length: int) -> None:
        self._store, self._length = Diagrams(alphabet, Budget(_REQUIRED_WORK)), length
        self._language, self._for_single_words = language, Budget(_USUAL_WORK)
        source = language.value if isinstance(language.value, SetLanguage) else language.grammar
        assert source is not None
        table = table_of(source, self._store)
        self._members = [table.words(n) for n in range(length + 1)]
        self._store.budget = budget = Budget(_MOST_WORK)
        with suppress(BudgetSpentError):
            for n in range(length + 1, LONGEST + 2):
                has_enough = sum(map(bool, self._members[length + 1 : -1])) >= _FEWEST_LENGTHS
                if has_enough and (n > usual_longest(length) + 1 or _MOST_WORK - budget.left > _USUAL_WORK):
                    break
                self._members.append(table.words(n))

    def contains(self, word: Word) -> bool | None:
        """None if that would take too much work."""
        if len(word) < len(self._members):
            return self._store.contains(self._members[len(word)], word)
        if self._for_single_words.left > 0:
            with suppress(BudgetSpentError):
                return self._language.contains(word, self._for_single_words)
        return None

    def short_members(self) -> list[Word]:
        return [word for node in self._members[: self._length + 1] for word in self._store.words(node)]

    def longer_words(self) -> list[Word]:
        """Some members and some other words of each longer length."""
        store, found, every = self._store, list[Word](), EPSILON
        store.budget, random = Budget(_MOST_WORK), Random(0)
        with suppress(BudgetSpentError):
            letters = reduce(store.union, map(store.letter, store.alphabet), EMPTY)
            for length, members in enumerate(self._members):
                if length > self._length:
                    many = _MANY if length <= LEAST_LENGTH else 1
                    found += self._picked(members, 2 * many, random)
                    found += self._picked(store.difference(every, members), many, random)
                every = store.concatenation(letters, every)
        return found

    def _picked(self, node: Node, number: int, random: Random) -> list[Word]:
        count = self._store.count(node)
        ranks = (count * int(random.random() * 2**53) >> 53 for _ in range(number if count else 0))
        return [self._store.word_at(node, rank) for rank in ranks]
