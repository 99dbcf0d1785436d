"""Trying many expressions on many words quickly.

The words lie end to end in one integer, with a bit for each position. An expression maps the positions where
it may begin to those where it can end, as in the shift-and algorithm, so all words are matched at once.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, product
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal, Word
from grader.formal.regular.regex import EPSILON, NOTHING, Regex, symbol
from grader.formal.regular.repair.expression_edits import (
    CLOSE,
    EMPTY_WORD,
    OPEN,
    OR,
    PLUS,
    STAR,
    Token,
    Tokens,
)
from grader.formal.regular.repair.target import START, Target

_SHORT_WORDS, _WALKED_WORDS, _MOST_POSITIONS = 63, 120, 2500
_THEN = -1

_Node: TypeAlias = tuple[Token, ...]
"""A sign or a terminal, then the numbers of its operands."""


class Expressions:
    """Numbers the expressions that it parses, so that equal parts are stored and matched once."""

    def __init__(self) -> None:
        self.nodes: list[tuple[Token, tuple[int, ...]]] = []
        self._numbers: dict[_Node, int] = {}

    def parse(self, tokens: Tokens) -> int | None:
        """The expression's number, or None if a part is empty. Brackets must be balanced."""
        outer: list[tuple[list[int], list[int]]] = []
        options: list[int] = []
        factors: list[int] = []
        for token in (*tokens, CLOSE):
            if token == OPEN:
                outer.append((options, factors))
                options, factors = [], []
            elif isinstance(token, str) or token >= EMPTY_WORD:
                factors.append(self._number(token))
            elif not factors:
                return None
            elif token >= STAR:
                factors[-1] = self._number(token, factors[-1])
            else:
                options.append(factors[0] if len(factors) == 1 else self._number(_THEN, *factors))
                factors = []
                if token == CLOSE:
                    group = options[0] if len(options) == 1 else self._number(OR, *options)
                    options, factors = outer.pop() if outer else ([], [])
                    factors.append(group)
        return factors[0]

    def regex(self, number: int) -> Regex:
        head, operands = self.nodes[number]
        if isinstance(head, str):
            return symbol(head)
        if not operands:
            return EPSILON if head == EMPTY_WORD else NOTHING
        parts = tuple(map(self.regex, operands))
        if head in (STAR, PLUS):
            return Regex("star" if head == STAR else "plus", parts)
        return Regex("union" if head == OR else "concatenation", parts)

    def _number(self, head: Token, *operands: int) -> int:
        number = self._numbers.setdefault((head, *operands), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((head, operands))
        return number


class WordSample:
    """Words on both sides of the language. It grows by the counterexamples that it is given."""

    def __init__(self, target: Target, expressions: Expressions, budget: Budget) -> None:
        self._target, self._nodes, self._budget = target, expressions.nodes, budget
        self._before: dict[Token, int] = {}
        self._beginnings = self._positions = self._inside = self._outside = 0
        self._known: dict[tuple[int, int], int] = {}
        for word in dict.fromkeys(chain(_short_words(target.alphabet), _walked_words(target, budget))):
            if self._positions + len(word) < _MOST_POSITIONS:
                self.add(word)

    def add(self, word: Word) -> None:
        self._budget.spend(len(word))
        self._beginnings |= 1 << self._positions
        for position, terminal in enumerate(word, self._positions):
            self._before[terminal] = self._before.get(terminal, 0) | 1 << position
        end = 1 << self._positions + len(word)
        if self._target.has(word):
            self._inside |= end
        else:
            self._outside |= end
        self._positions += len(word) + 1
        self._known.clear()

    def errors(self, number: int) -> int:
        """The ends of the words that the expression gets wrong."""
        return self._ends(number, self._beginnings) & (self._inside | self._outside) ^ self._inside

    def shares(self, errors: int) -> tuple[float, float]:
        """The shares of the words inside, and of those outside, that these errors are."""
        missing, extra = (
            (errors & side).bit_count() / max(1, side.bit_count()) for side in (self._inside, self._outside)
        )
        return missing, extra

    def _ends(self, number: int, begins: int) -> int:
        head, operands = self._nodes[number]
        if not operands:
            return begins if head == EMPTY_WORD else (begins & self._before.get(head, 0)) << 1
        if (ends := self._known.get((number, begins))) is not None:
            return ends
        steps = len(operands)
        if head == _THEN:
            ends = begins
            for operand in operands:
                if not (ends := self._ends(operand, ends)):
                    break
        elif head == OR:
            ends = 0
            for operand in operands:
                ends |= self._ends(operand, begins)
        else:
            ends, fresh = begins if head == STAR else 0, begins
            while fresh := self._ends(operands[0], fresh) & ~ends:
                ends |= fresh
                steps += 1
        self._budget.spend((1 + steps) * (1 + self._positions // (2 * _MOST_POSITIONS)))
        self._known[number, begins] = ends
        return ends


def _short_words(alphabet: tuple[Terminal, ...]) -> Iterable[Word]:
    every = chain.from_iterable(product(alphabet, repeat=length) for length in count())
    return islice(every, _SHORT_WORDS) if alphabet else [()]


def _walked_words(target: Target, budget: Budget) -> Iterator[Word]:
    """Words that reach each class in several ways, each also continued to a word of the language."""
    endings: dict[int, Word] = dict.fromkeys(sorted(target.accepting), ())
    for _ in target.moves:
        budget.spend(len(target.dfa.transitions))
        longer = {
            origin: (terminal, *endings[goal])
            for origin, row in enumerate(target.moves)
            for terminal, goal in row.items()
            if origin not in endings and goal in endings
        }
        if not longer:
            break
        endings |= longer
    visits, most = Counter[int](), max(2, _WALKED_WORDS // len(target.moves))
    found: list[tuple[Word, int]] = [((), START)]
    for word, reached in found:
        budget.spend(len(word) + len(target.alphabet))
        yield from (word, word + endings.get(reached, ()))
        for terminal, goal in target.moves[reached].items():
            visits[goal] += 1
            if visits[goal] <= most and len(found) < 2 * _WALKED_WORDS:
                found.append(((*word, terminal), goal))
