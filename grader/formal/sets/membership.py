"""Whether a word is in a set."""

from collections.abc import Callable, Sequence

from grader.formal.bit_sets import members
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.sets import syntax as s
from grader.formal.sets.conditions import ConditionSolver, every, negation, some
from grader.formal.sets.evaluation import Evaluator, Values
from grader.formal.sets.matching import Matching, starts_of
from grader.formal.sets.rewriting import simplified

_STEP = 10


def contains(language: s.SetLanguage, word: Word, budget: Budget) -> bool:
    """Whether the word is in the set. A unit of the budget is about a fifth of a microsecond.

    Raises BudgetSpentError when that is not known: the budget ran out, or a search over a variable that
    nothing limits found no value.
    """
    return Membership(language.alphabet, budget).decide(language.expression, word)


class Membership:
    """Tests words against sets over one alphabet. For many words, keep one and call `decide`."""

    def __init__(self, alphabet: Sequence[Terminal], budget: Budget) -> None:
        self.evaluator = Evaluator(alphabet, budget)
        self._alphabet = frozenset(alphabet)
        self._solver = ConditionSolver(self.evaluator, self._contains, self._advance)
        # Keyed by identity, since hashing a tree costs more than most tests. The entry keeps its key alive.
        self._builders: dict[int, tuple[s.Builder, s.Pattern, tuple[s.Condition, ...]]] = {}

    def decide(self, expression: s.SetExpression, word: Word) -> bool:
        """See `contains`."""
        self.evaluator.budget.spend(_STEP + len(word) // 8)
        return self._alphabet.issuperset(word) and self.decide_text(expression, self.evaluator.text(word))

    def decide_text(self, expression: s.SetExpression, text: str) -> bool:
        result = self._contains(expression, text)
        if result is None:
            raise BudgetSpentError
        return result

    def witness(self, builder: s.Builder, word: Word) -> dict[str, int | Word]:
        """Return values of the pattern's variables that put the word in the set, as far as it fixes them."""
        conditions = s.conjuncts(builder.condition)
        for match in Matching(self.evaluator.text(word), self.evaluator, self._advance).whole(
            builder.pattern, {}
        ):
            if self._solver.can_hold((*match.owed, *conditions), match.values):
                return {
                    n: x if isinstance(x, int) else self.evaluator.word(x) for n, x in match.values.items()
                }
        return {}

    def early_check(self, conditions: Sequence[s.Condition]) -> Callable[[str, Values], bool]:
        """Build a test of a variable's new value against the conditions that have just become decidable."""
        return lambda name, values: all(
            self._solver.holds(condition, values) is not False
            for condition in conditions
            if name in condition.variables and condition.variables.keys() <= values.keys()
        )

    def _contains(self, expression: s.SetExpression, text: str) -> bool | None:
        self.evaluator.budget.spend(_STEP + len(text) // 32)
        match expression:
            case s.Builder():
                return self._is_built(expression, text)
            case s.Star(s.Finite(letters=tuple(letters)), at_least_once):
                return not text.strip(self.evaluator.text(letters)) if text else not at_least_once
            case s.Finite(words):
                self.evaluator.budget.spend(len(words))
                return text in map(self.evaluator.text, words)
            case s.Complement(operand):
                return negation(self._contains(operand, text))
            case s.Reversal(operand):
                return self._contains(operand, text[::-1])
            case s.Combination("union" | "intersection" as operator, left, right):
                results = (self._contains(side, text) for side in (left, right))
                return some(results) if operator == "union" else every(results)
            case s.Combination("difference", left, right):
                inside = self._contains(left, text)
                return inside is not False and every((inside, negation(self._contains(right, text))))
        return bool(self._advance(expression, text, 1) >> len(text))

    def _is_built(self, builder: s.Builder, text: str) -> bool | None:
        if id(builder) not in self._builders:
            simple = simplified(builder)
            self._builders[id(builder)] = builder, simple.pattern, s.conjuncts(simple.condition)
        _, pattern, conditions = self._builders[id(builder)]
        if pattern.name:
            return self._solver.can_hold(conditions, {pattern.name: text})
        matching = Matching(text, self.evaluator, self._advance, self.early_check(conditions))
        matches = matching.whole(pattern, {})
        return some(self._solver.can_hold((*match.owed, *conditions), match.values) for match in matches)

    def _advance(self, expression: s.SetExpression, text: str, starts: int) -> int:
        """Return the positions where a word of the set can end, if it begins at one of `starts`."""
        self.evaluator.budget.spend(_STEP)
        ends = 0
        match expression:
            case s.Complement(s.Finite(())) if starts:
                ends = (2 << len(text)) - (starts & -starts)
            case s.Star(s.Finite(letters=tuple()) as operand, False):
                allowed = self._advance(operand, text, -1) >> 1
                # The carry of the addition runs through each stretch of allowed letters.
                ends = starts | ((starts & allowed) + allowed) ^ allowed
            case s.Finite(words):
                for word in map(self.evaluator.text, words):
                    ends |= self._after_word(word, text, starts)
            case s.Combination("union", left, right):
                ends = self._advance(left, text, starts) | self._advance(right, text, starts)
            case s.Combination("concatenation", left, right):
                ends = self._advance(right, text, self._advance(left, text, starts))
            case s.Star(operand, at_least_once):
                ends = new = self._advance(operand, text, starts) if at_least_once else starts
                while new := self._advance(operand, text, new) & ~ends:
                    ends |= new
            case _:
                for start in members(starts):
                    for end in range(start, len(text) + 1):
                        if not ends >> end & 1 and self.decide_text(expression, text[start:end]):
                            ends |= 1 << end
        return ends

    def _after_word(self, word: str, text: str, starts: int) -> int:
        if starts > 0 and starts.bit_count() == 1:
            self.evaluator.budget.spend(3)
            return starts << len(word) if text.startswith(word, starts.bit_length() - 1) else 0
        self.evaluator.budget.spend(1 + len(word) * (_STEP + len(text) // 8))
        return (starts & starts_of(word, text)) << len(word)
