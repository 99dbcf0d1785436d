"""The words of a set, length by length."""

from collections.abc import Iterable, Iterator
from functools import reduce

from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.numbered import number
from grader.formal.sets import syntax as s
from grader.formal.sets.candidates import Candidates
from grader.formal.sets.compiling.compiler import compiled
from grader.formal.sets.membership import Membership
from grader.formal.sets.rewriting import simplified
from grader.formal.sets.to_grammar import grammar_of_set
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, MAX_LENGTH, Diagrams, Node
from grader.formal.word_sets.word_table import WordTable

_STEP = 8
# Compiling is cached, so it is charged only enough to bound a set with very many parts.
_COMPILING_DISCOUNT = 2


def members_of(language: s.SetLanguage, longest: int, budget: Budget) -> Iterator[Word]:
    """Yield the words up to a length, by length and then in code-point order. Raises BudgetSpentError."""
    table = SetTable(language, Diagrams(language.alphabet, budget))
    for length in range(min(longest, MAX_LENGTH) + 1):
        for word in table.store.words(table.words(length)):
            budget.spend(_STEP * (1 + length))
            yield word


def non_members_of(language: s.SetLanguage, longest: int, budget: Budget) -> Iterator[Word]:
    """Like `members_of`, for the other words over the alphabet."""
    return members_of(s.SetLanguage(s.Complement(language.expression), language.alphabet), longest, budget)


class SetTable:
    """A set's words of each length, as `WordTable` has them for a grammar. The store's budget pays."""

    def __init__(self, language: s.SetLanguage, store: Diagrams) -> None:
        self.store, self._language = store, language
        self._membership = Membership(language.alphabet, store.budget)
        self._rows: dict[s.SetExpression, list[Node]] = {}
        self._tables: dict[s.SetExpression, WordTable | None] = {}

    def words(self, length: int) -> Node:
        self._membership.evaluator.budget = self.store.budget
        return self._words(self._language.expression, length)

    def _words(self, expression: s.SetExpression, length: int) -> Node:
        return self._row(expression, length)[length]

    def _row(self, expression: s.SetExpression, length: int) -> list[Node]:
        """Return the set's words of each length, at least as far as this one."""
        self.store.budget.spend(4 * _STEP)
        row = self._rows.setdefault(expression, [])
        while len(row) <= length:
            row.append(self._next(expression, row))
        return row

    def _next(self, expression: s.SetExpression, shorter: list[Node]) -> Node:
        store, length = self.store, len(shorter)
        match expression:
            case s.Finite(words):
                return self._of_words(word for word in words if len(word) == length)
            case s.Complement(s.Finite(())):
                letters = self._of_words((letter,) for letter in self._language.alphabet)
                return store.concatenation(letters, shorter[-1]) if length else EPSILON
            case s.Complement(operand):
                return store.difference(self._words(s.EVERY_WORD, length), self._words(operand, length))
            case s.Reversal(operand):
                return self._of_words(word[::-1] for word in store.words(self._words(operand, length)))
            case s.Star(operand, at_least_once):
                if not length:
                    return self._words(operand, 0) if at_least_once else EPSILON
                return self._products(self._row(operand, length)[1 : length + 1], [EPSILON, *shorter[1:]])
            case s.Combination("concatenation", left, right):
                firsts, seconds = (self._row(side, length)[: length + 1] for side in (left, right))
                return self._products(firsts, seconds)
            case s.Combination(operator, left, right):
                node: Node = getattr(store, operator)(self._words(left, length), self._words(right, length))
                return node
        return self._built(expression, length)

    def _products(self, firsts: list[Node], seconds: list[Node]) -> Node:
        self.store.budget.spend(2 * len(firsts))
        return reduce(self.store.union, map(self.store.concatenation, firsts, seconds[::-1]), EMPTY)

    def _built(self, builder: s.Builder, length: int) -> Node:
        if builder not in self._tables:
            language = s.SetLanguage(builder, self._language.alphabet)
            self.store.budget.spend(compiled(language)[1] // _COMPILING_DISCOUNT)
            grammar = grammar_of_set(language)
            self._tables[builder] = WordTable(number(grammar), self.store) if grammar else None
        if table := self._tables[builder]:
            return table.words(length)
        simple = simplified(builder)
        if (split := by_set_operations(simple)) is not None:
            return self._words(split, length)
        texts = dict.fromkeys(Candidates(simple, self._membership, self._texts).of_length(length))
        inside = (text for text in texts if self._membership.decide_text(builder, text))
        return self._of_words(map(self._membership.evaluator.word, inside))

    def _texts(self, expression: s.SetExpression, length: int) -> Iterator[str]:
        for word in self.store.words(self._words(expression, length)):
            self.store.budget.spend(3 * _STEP + length)
            yield self._membership.evaluator.text(word)

    def _of_words(self, words: Iterable[Word]) -> Node:
        store, found = self.store, EMPTY
        letters = {terminal: store.letter(terminal) for terminal in store.alphabet}
        for word in words:
            store.budget.spend(_STEP + 2 * len(word))
            node = EPSILON
            for terminal in reversed(word):
                node = store.concatenation(letters[terminal], node)
            found = store.union(found, node)
        return found


def by_set_operations(builder: s.Builder) -> s.SetExpression | None:
    """Turn the outermost "or", and in a condition on the whole word also "and" and "not", into sets."""
    pattern, condition = builder.pattern, builder.condition
    is_on_whole_word = builder.is_about_whole_word
    if isinstance(condition, s.Or) or (is_on_whole_word and isinstance(condition, s.And)):
        parts: list[s.SetExpression] = [s.Builder(pattern, part) for part in condition.conditions]
        if isinstance(condition, s.Or):
            return reduce(lambda a, b: s.Combination("union", a, b), parts or [s.Finite(())])
        return reduce(lambda a, b: s.Combination("intersection", a, b), parts or [s.EVERY_WORD])
    if is_on_whole_word and isinstance(condition, s.Not):
        return s.Complement(s.Builder(pattern, condition.condition))
    if is_on_whole_word and isinstance(condition, s.IsIn) and condition.word == pattern:
        return condition.language
    return None
