"""Compiles a set to a minimal DFA if it can, and otherwise to a grammar."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from operator import and_, gt, or_
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.finiteness import is_empty
from grader.formal.grammar import Grammar, SententialForm, Terminal
from grader.formal.numbered import number
from grader.formal.regular.automata import Automaton
from grader.formal.regular.self_embedding import automaton_of, is_self_embedding
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import DfaBuilder, NotCompiledError
from grader.formal.sets.compiling.cases import cases_of
from grader.formal.sets.compiling.counter import counter_grammar, dfa_of_layout
from grader.formal.sets.compiling.grammars import GrammarBuilder
from grader.formal.sets.compiling.nesting import nested_grammar
from grader.formal.sets.compiling.slots import Layout, layouts_of
from grader.formal.sets.compiling.word_conditions import WordConditions
from grader.formal.sets.rewriting import complement_in_blocks, simplified, with_parts_named
from grader.formal.transformations.closure import mirror

Compiled: TypeAlias = Automaton | Grammar

COMPILING_WORK = 600_000
_SHORT = 1


@lru_cache(maxsize=256)
def compiled(language: s.SetLanguage) -> tuple[Compiled | None, int]:
    """Return a minimal complete DFA, a grammar or None, and the work that it took."""
    budget, result = Budget(COMPILING_WORK), None
    with suppress(BudgetSpentError):
        result = _Compiler(language.alphabet, budget).compile(language.expression)
    return result, COMPILING_WORK - max(0, budget.left)


class _Compiler:
    def __init__(self, alphabet: Sequence[Terminal], budget: Budget) -> None:
        self._budget, self._dfas = budget, DfaBuilder(alphabet, budget)
        self._words = WordConditions(self._dfas, self._dfa)
        self._known: dict[s.SetExpression, Compiled | None] = {}

    def compile(self, expression: s.SetExpression) -> Compiled:
        self._budget.spend(100)
        if expression not in self._known:
            self._known[expression] = None
            self._known[expression] = self._regular_if_evident(self._compile(expression))
        if (result := self._known[expression]) is None:
            raise NotCompiledError
        return result

    def _dfa(self, expression: s.SetExpression) -> Automaton:
        if not isinstance(result := self.compile(expression), Automaton):
            raise NotCompiledError
        return result

    def _regular_if_evident(self, result: Compiled) -> Compiled:
        if isinstance(result, Grammar) and not is_self_embedding(numbered := number(result)):
            return self._dfas.minimal(automaton_of(numbered, self._budget))
        return result

    def _compile(self, expression: s.SetExpression) -> Compiled:
        dfas, builder = self._dfas, GrammarBuilder(self._budget)
        match expression:
            case s.Finite(words):
                return dfas.of_words(words)
            case s.Builder():
                return self._builder(expression)
            case s.Complement(operand):
                return self._complement(operand)
            case s.Reversal(operand):
                inner = self.compile(operand)
                return dfas.reversal(inner) if isinstance(inner, Automaton) else mirror(inner)
            case s.Star(operand, at_least_once):
                if isinstance(inner := self.compile(operand), Automaton):
                    return dfas.star(inner, at_least_once=at_least_once)
                form = builder.form_of(inner)
                star = builder.variable(form if at_least_once else ())
                builder.add(star, (*form, star))
                return builder.grammar((star,))
        left = self.compile(expression.left)
        right = self.compile(
            s.Complement(expression.right) if expression.operator == "difference" else expression.right
        )
        if expression.operator == "union":
            return self._union([left, right])
        if expression.operator != "concatenation":
            return self._intersection(left, right)
        if isinstance(left, Automaton) and isinstance(right, Automaton):
            return dfas.concatenation(left, right)
        return builder.grammar(builder.form_of(left) + builder.form_of(right))

    def _complement(self, operand: s.SetExpression) -> Compiled:
        with suppress(NotCompiledError):
            return self._dfas.complement(self._dfa(operand))
        if isinstance(operand, s.Complement):
            return self.compile(operand.operand)
        if isinstance(operand, s.Builder) and (other := complement_in_blocks(simplified(operand))):
            return self.compile(other)
        raise NotCompiledError

    def _union(self, parts: Sequence[Compiled]) -> Compiled:
        dfas = [part for part in parts if isinstance(part, Automaton)]
        regular = reduce(
            lambda one, other: self._dfas.product(one, other, or_), dfas or [self._dfas.of_words([])]
        )
        if len(dfas) == len(parts) or not self._dfas.product(self._dfas.everything, regular, gt).accepting:
            return regular
        builder = GrammarBuilder(self._budget)
        forms = [builder.form_of(part) for part in parts if isinstance(part, Grammar)]
        return builder.grammar(*forms, builder.form_of(regular))

    def _intersection(self, one: Compiled, other: Compiled) -> Compiled:
        if isinstance(one, Automaton):
            if isinstance(other, Automaton):
                return self._dfas.product(one, other, and_)
            one, other = other, one
        if isinstance(other, Grammar):
            raise NotCompiledError
        builder = GrammarBuilder(self._budget)
        return builder.grammar((builder.intersection(one, other),))

    def _builder(self, builder: s.Builder) -> Compiled:
        simple = simplified(with_parts_named(builder))
        with suppress(NotCompiledError):
            return self._regular_if_absorbed(simple, self._built(simple))
        for form in simple, builder:
            if form.is_about_whole_word:
                return self._whole_word(form.pattern, form.condition)
        raise NotCompiledError

    def _built(self, builder: s.Builder) -> Compiled:
        if builder.is_about_whole_word:
            with suppress(NotCompiledError):
                return self._words.dfa(builder.condition, *builder.pattern.variables)
        cases = cases_of(builder.condition, self._words)
        layouts = [layout for case in cases for layout in layouts_of(builder.pattern, case, self._words)]
        return self._union([self._regular_if_evident(self._laid_out(layout)) for layout in layouts])

    def _regular_if_absorbed(self, builder: s.Builder, result: Compiled) -> Compiled:
        """Find that a set such as { x y x^R } is regular: its words with a short x are all its words."""
        names = [piece.name for piece in builder.pattern.pieces if isinstance(piece, s.WordVariable)]
        sizes = [
            variable
            if isinstance(variable, s.NumberVariable)
            else s.Length(s.Pattern((s.WordVariable(name),)))
            for name, variable in builder.pattern.variables.items()
            if names.count(name) != 1
        ]
        if isinstance(result, Grammar) and 0 < len(sizes) < len(builder.pattern.variables):
            limits = (s.Compare("<=", size, s.Constant(_SHORT)) for size in sizes)
            with suppress(NotCompiledError):
                short = self._built(s.Builder(builder.pattern, s.all_of((builder.condition, *limits))))
                if isinstance(short, Automaton):
                    rest = self._intersection(result, self._dfas.complement(short))
                    return short if isinstance(rest, Grammar) and is_empty(rest) else result
        return result

    def _laid_out(self, layout: Layout) -> Compiled:
        with suppress(NotCompiledError):
            return dfa_of_layout(layout, self._dfas)
        with suppress(NotCompiledError):
            return nested_grammar(layout, self._dfas)
        return counter_grammar(layout, self._dfas)

    def _whole_word(self, word: s.Pattern, condition: s.Condition) -> Compiled:
        """Compile a condition on the whole word by its parts."""
        match condition:
            case s.And(parts) | s.Or(parts):
                results = [self.compile(s.Builder(word, part)) for part in parts]
                return (
                    reduce(self._intersection, results)
                    if isinstance(condition, s.And)
                    else self._union(results)
                )
            case s.IsIn(subject, language) if subject == word:
                return self.compile(language)
            case s.Relate("=", left, right) | s.Not(s.Relate("=", left, right)) if {left, right} == {
                word,
                word.reversed(),
            }:
                return self._palindromes(is_negated=isinstance(condition, s.Not))
        raise NotCompiledError

    def _palindromes(self, *, is_negated: bool) -> Grammar:
        builder, letters = GrammarBuilder(self._budget), self._dfas.alphabet
        middles: list[SententialForm] = [(), *((letter,) for letter in letters)]
        if is_negated:
            anything = builder.form_of(self._dfas.everything)
            middles = [(a, *anything, b) for a in letters for b in letters if a != b]
        middle = builder.variable(*middles)
        return builder.grammar((builder.around(self._dfas.everything, (middle,), is_mirrored=True),))
