"""Tries many pushdown automata on a few words inside and outside a language."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, product, zip_longest

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal, Word
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.chart import Column, simple_moves

_SHORT_WORDS, _MOST_TRIED, _MOST_OUTSIDE = 8, 200, 48


def sample_around(
    members: Sequence[Word], alphabet: Sequence[Terminal], belongs: Callable[[Word], bool]
) -> dict[Word, bool]:
    """The members, and words outside the language that differ little from them. Shortest first."""
    short = islice((word for n in range(4) for word in product(alphabet, repeat=n)), _SHORT_WORDS)
    near = (word for row in zip_longest(*(_neighbours(m, alphabet) for m in members)) for word in row if word)
    tried = islice(dict.fromkeys((*short, *islice(near, 4 * _MOST_TRIED))), _MOST_TRIED)
    outside = islice((word for word in tried if word not in members and not belongs(word)), _MOST_OUTSIDE)
    words = dict.fromkeys(members, True) | dict.fromkeys(outside, False)
    return dict(sorted(words.items(), key=lambda entry: len(entry[0])))


def _neighbours(word: Word, alphabet: Sequence[Terminal]) -> Iterator[Word]:
    yield from (word[:-1], word + word[-1:], word[1:], word[:1] + word, word + word)
    for at in range(len(word)):
        yield word[:at] + word[at + 1 : at + 2] + word[at : at + 1] + word[at + 2 :]
        yield from ((*word[:at], terminal, *word[at + 1 :]) for terminal in alphabet)


class Trial:
    """One automaton's runs on many words. Words with a common prefix share the work on it."""

    def __init__(self, pda: Pda, budget: Budget) -> None:
        budget.spend(8 + sum(len(move.pop) or 1 for move in pda.moves))
        self._pda, self._budget = pda, budget
        self._columns: dict[Word, Column | None] = {(): Column.first(pda, simple_moves(pda.moves), budget)}

    def columns(self, word: Word) -> list[Column]:
        """A column for each prefix of the word that some run reads."""
        self._budget.spend(1 + len(word) // 3)
        found: list[Column] = []
        for length in range(len(word) + 1):
            if (prefix := word[:length]) not in self._columns:
                self._columns[prefix] = found[-1].after(prefix[-1])
            if (column := self._columns[prefix]) is None:
                break
            found.append(column)
        return found

    def shortfall(self, word: Word) -> int:
        """0 if the word is accepted, and otherwise one more than the symbols that no run can read."""
        columns = self.columns(word)
        unread = len(word) + 1 - len(columns)
        return 0 if not unread and columns[-1].accepting_call(self._pda) else 1 + unread

    def idle_moves(self) -> int:
        """Count the moves whose state and top symbol no run on the words tried so far has reached."""
        self._budget.spend(len(self._columns) + len(self._pda.moves) // 2)
        reached = {key for column in self._columns.values() if column for key in column.calls}
        states = {state for state, _ in reached}
        return sum(
            (m.source, m.pop[0]) not in reached if m.pop else m.source not in states for m in self._pda.moves
        )

    def mistakes(self, words: Iterable[tuple[Word, bool]]) -> Iterator[tuple[Word, int]]:
        """Yield each word that is judged wrongly, with its shortfall."""
        for word, belongs in words:
            if bool(shortfall := self.shortfall(word)) == belongs:
                yield word, shortfall
