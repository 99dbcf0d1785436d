"""Converting a grammar into several forms at once, by chaining the transformations."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.forms import EPSILON_FREE_FORMS, Form, faults, has_forms
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.linear import grammar_of_automaton
from grader.formal.regular.minimisation import minimise
from grader.formal.regular.self_embedding import automaton_of, is_self_embedding
from grader.formal.symbols import nullable
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.closure import mirror
from grader.formal.transformations.cnf import binarise_if_many_nullable, simplify, to_cnf
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules, with_new_start
from grader.formal.transformations.gnf import TEXTBOOK_SYMBOLS, to_gnf
from grader.formal.transformations.left_corner import left_corner_transform
from grader.formal.transformations.left_factoring import left_factor
from grader.formal.transformations.left_recursion import remove_left_recursion
from grader.formal.transformations.stand_ins import isolate_terminals
from grader.formal.transformations.trace import DEFAULT_SYMBOLS, Rewritten, Trace
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import remove_nongenerating, remove_unreachable, remove_useless

# One step can break a form that an earlier step reached, so the steps are repeated.
_PASSES = 3


class Conversion(NamedTuple):
    grammar: Grammar
    trace: Trace


def conversions(grammar: Grammar, forms: Collection[Form], *, keep_empty_word: bool) -> Iterator[Conversion]:
    """Yield equivalent grammars that are in all the forms, starting with the textbook's conversion.

    There may be none: a language that is not regular has no right-linear grammar, for example. The form
    "unambiguous" is not checked here.
    """
    for starting_point in (_as_given, _through_automaton):
        trace: Trace = []
        with suppress(BudgetSpentError):
            result = starting_point(grammar, forms, trace)
            if result is not None:
                result = _convert(result, forms, keep_empty_word, trace)
                if result.rules_of[result.start] and has_forms(result, forms):
                    yield Conversion(result, trace)


def textbook_conversion(grammar: Grammar, forms: Collection[Form]) -> Grammar:
    """What the transformations make of the grammar, in the forms or not. Raises BudgetSpentError."""
    return _convert(grammar, forms, True, [])


def _convert(grammar: Grammar, forms: Collection[Form], keep_empty_word: bool, trace: Trace) -> Grammar:
    """Apply the transformation for each form that the grammar is not yet in."""
    if not keep_empty_word and grammar.start in nullable(grammar):
        grammar = _without_epsilon_rules(grammar, keep_empty_word=False, trace=trace)
    ways: dict[Form, Callable[..., Grammar]] = {
        "no-start-on-right": with_new_start,
        "no-epsilon": _without_epsilon_rules,
        "gnf": to_gnf,
        "s-grammar": to_gnf,
        "no-left-recursion": partial(_without_left_recursion, EPSILON_FREE_FORMS.isdisjoint(forms)),
        "cnf": to_cnf,
        "no-unit": remove_unit_rules,
        "no-useless": remove_useless,
        "no-nongenerating": remove_nongenerating,
        "no-unreachable": remove_unreachable,
        "no-mixed": isolate_terminals,
        "no-long": binarise,
        "left-factored": left_factor,
    }
    for _ in range(_PASSES):
        before = grammar
        for form, way in ways.items():
            if form in forms and faults(grammar, "gnf" if form == "s-grammar" else form):
                grammar = way(grammar, trace=trace)
        if grammar == before:
            break
    return grammar


def _without_epsilon_rules(grammar: Grammar, trace: Trace, keep_empty_word: bool = True) -> Grammar:
    """Remove ε-rules as in the textbook. If that makes too many rules, binarise first."""
    steps: Trace = []
    remove = partial(remove_epsilon_rules, keep_empty_word=keep_empty_word)
    try:
        result = remove(grammar, budget=Budget(TEXTBOOK_SYMBOLS), trace=steps)
    except BudgetSpentError:
        return remove(binarise_if_many_nullable(grammar, trace=trace), trace=trace)
    trace.extend(steps)
    return result


def _without_left_recursion(epsilon_tails: bool, grammar: Grammar, trace: Trace) -> Grammar:
    """Remove left recursion by Paull's algorithm, or by left corners if that makes too many rules."""
    steps: Trace = []
    allowance = Budget(TEXTBOOK_SYMBOLS)
    try:
        result = remove_left_recursion(grammar, epsilon_tails=epsilon_tails, budget=allowance, trace=steps)
    except BudgetSpentError:
        return left_corner_transform(simplify(grammar, trace=trace), trace=trace)
    trace.extend(steps)
    return result


def _as_given(grammar: Grammar, forms: Collection[Form], trace: Trace) -> Grammar:
    return grammar


def _through_automaton(grammar: Grammar, forms: Collection[Form], trace: Trace) -> Grammar | None:
    """Return the linear grammar of the minimal DFA, or None for a self-embedding grammar.

    A grammar made from a DFA is also unambiguous.
    """
    orient = mirror if "left-linear" in forms else remove_useless
    numbered = number(orient(grammar))
    if is_self_embedding(numbered):
        return None
    budget = Budget(DEFAULT_SYMBOLS)
    dfa = minimise(determinise(automaton_of(numbered, budget), budget).dfa, budget).dfa
    result = orient(grammar_of_automaton(dfa)[0])
    trace.append(Rewritten("through-automaton", grammar, result))
    return result
