"""An automaton for the words that meet a condition, where the word is its only variable."""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import DfaBuilder, NotCompiledError
from grader.formal.sets.compiling.linear import LinearCondition, Quantity, linear_options
from grader.formal.sets.conditions import pattern_of

_MOST_REMAINDERS = 12


class WordConditions:
    def __init__(self, dfas: DfaBuilder, dfa_of_set: Callable[[s.SetExpression], Automaton]) -> None:
        self.dfas, self.dfa_of_set = dfas, dfa_of_set

    def dfa(self, condition: s.Condition, name: str) -> Automaton:
        dfas = self.dfas
        dfas.budget.spend(20)
        if not condition.variables.keys() <= {name}:
            raise NotCompiledError
        match condition:
            case s.Not(inner):
                return dfas.complement(self.dfa(inner, name))
            case s.And(parts) | s.Or(parts):
                return self._joined([self.dfa(part, name) for part in parts], isinstance(condition, s.And))
            case s.Compare(
                order, s.Arithmetic("mod", _, s.Constant(size)) as left, s.Arithmetic("mod") as right
            ) if 0 < size <= _MOST_REMAINDERS:
                remainders = map(s.Constant, range(size))
                cases = (s.And((s.Compare("=", left, r), s.Compare(order, r, right))) for r in remainders)
                return self.dfa(s.Or(tuple(cases)), name)
            case s.Compare() | s.HasProperty():
                return self._joined([self.counting(option) for option in linear_options(condition)], False)
            case s.IsIn(s.Pattern((s.WordVariable(_, is_reversed),)), language):
                return self.dfa_of_set(s.Reversal(language) if is_reversed else language)
            case s.Relate(_, left, right) if left.name and not right.variables:
                return self.dfa_of_pattern(pattern_of(condition))
            case s.ForSome():
                return self.dfa_of_set(s.Builder(s.Pattern((s.WordVariable(name),)), condition))
            case s.ForEvery(part, inner_name, word, inner) if word.name:
                before = [] if part == "prefix" else [dfas.everything]
                after = [] if part == "suffix" else [dfas.everything]
                return dfas.complement(
                    dfas.concatenation(*before, self.dfa(s.Not(inner), inner_name), *after)
                )
        raise NotCompiledError

    def dfa_of_pattern(self, pattern: s.Pattern) -> Automaton:
        """The pattern must have no variables."""
        parts = []
        for piece in pattern.pieces:
            if isinstance(piece, s.Letters):
                parts.append(self.dfas.of_words([piece.word]))
            elif isinstance(piece, s.AnyOf):
                parts.append(self.dfa_of_set(piece.language))
            else:
                parts.append(self.dfa_of_set(s.Builder(s.Pattern((piece,)))))
        return parts[0] if len(parts) == 1 else self.dfas.concatenation(*parts)

    def _joined(self, parts: list[Automaton], needs_all: bool) -> Automaton:
        if not parts:
            return self.dfas.everything if needs_all else self.dfas.complement(self.dfas.everything)
        return reduce(lambda one, other: self.dfas.product(one, other, and_ if needs_all else or_), parts)

    def counting(self, condition: LinearCondition) -> Automaton:
        """A state is the sum so far, and the last few letters if a longer factor is counted."""
        weights = condition.weights
        numerals = [quantity for quantity in weights if isinstance(quantity, s.Numeral)]
        base = numerals[0].base if numerals else 1
        is_numeral = len(weights) == 1 and set(self.dfas.alphabet) <= set("0123456789"[:base])
        if not condition.is_regular or (numerals and not is_numeral):
            raise NotCompiledError
        memory = max((len(q.factor) - 1 for q in weights if isinstance(q, s.Occurrences)), default=0)

        def step(state: tuple[int, Word], letter: Terminal) -> tuple[int, Word]:
            total, recent = state[0], (*state[1], letter)
            total = base * total + sum(
                weight * _gain(quantity, recent) for quantity, weight in weights.items()
            )
            return condition.reduced(total), recent[-memory:] if memory else ()

        start: tuple[int, Word] = 0, ()
        return self.dfas.explore(start, step, lambda state: condition.holds_at(state[0]))


def _gain(quantity: Quantity, recent: Word) -> int:
    if isinstance(quantity, s.Occurrences):
        return recent[-len(quantity.factor) :] == quantity.factor
    return int(recent[-1]) if isinstance(quantity, s.Numeral) else 1
