"""Finding and removing left recursion."""

from collections.abc import Collection, Iterator

from grader.formal.budget import Budget
from grader.formal.components import components
from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.symbols import nullable, unit_rules
from grader.formal.transformations.cnf import binarise_if_many_nullable
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules
from grader.formal.transformations.trace import Action, Rewritten, Trace, or_default, record
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import without_dead_ends


def left_recursive_rules(grammar: Grammar) -> dict[Rule, int]:
    """Find the rules that begin a derivation A ⇒+ A α.

    Each maps to the position, on its right side, of the variable that leads back to A.
    """
    nullables = nullable(grammar)
    cycle = components(left_corners(grammar))
    found: dict[Rule, int] = {}
    for rule in grammar.rules:
        for position, variable in enumerate(_leading(rule.right, nullables)):
            if cycle[variable] == cycle[rule.left]:
                found[rule] = position
                break
    return found


def left_corners(grammar: Grammar) -> dict[Variable, list[Variable]]:
    """Map each variable to the variables that can come first in its rules, skipping nullable ones."""
    nullables = nullable(grammar)
    return {
        variable: [corner for rule in rules for corner in _leading(rule.right, nullables)]
        for variable, rules in grammar.rules_of.items()
    }


def _leading(form: SententialForm, nullables: Collection[Variable]) -> Iterator[Variable]:
    for symbol in form:
        if isinstance(symbol, Variable):
            yield symbol
        if symbol not in nullables:
            return


def remove_left_recursion(
    grammar: Grammar,
    *,
    epsilon_tails: bool = False,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Remove left recursion by Paull's algorithm, as in Aho, Sethi and Ullman.

    Unlike the book, it substitutes only among variables that are left-recursive through each other.
    `epsilon_tails` gives the compiler course's A -> β A1, A1 -> α A1 | ε. Without it, no ε-rule is added.

    The result can be exponentially large. `left_corner_transform` is the polynomial alternative.
    """
    if not left_recursive_rules(grammar):
        return grammar
    budget = or_default(budget)
    grammar = _without_epsilon_or_cycles(grammar, budget, trace)
    fresh = FreshVariables(grammar)
    cycle = components(left_corners(grammar))
    recursive = dict.fromkeys(rule.left for rule in left_recursive_rules(grammar))
    done: list[Variable] = []
    for variable in recursive:
        rights = _rights(grammar, variable)
        for earlier in done:
            if cycle[earlier] == cycle[variable]:
                rights = substitute_first(rights, earlier, _rights(grammar, earlier), budget)
        rules = [Rule(variable, right) for right in rights]
        grammar = _replace(grammar, variable, rules, "substitute", budget, trace)
        if any(right[0] == variable for right in rights):
            rules = _without_direct_recursion(variable, rights, fresh.numbered(variable.name), epsilon_tails)
            grammar = _replace(grammar, variable, rules, "remove-direct-recursion", budget, trace)
        done.append(variable)
    return grammar


def _without_epsilon_or_cycles(grammar: Grammar, budget: Budget, trace: Trace | None) -> Grammar:
    """Remove ε-rules and cycles of unit rules, which would hide recursion from Paull's algorithm."""
    if any(not rule.right for rule in grammar.rules):
        grammar = binarise_if_many_nullable(grammar, trace=trace)
        grammar = remove_epsilon_rules(grammar, budget=budget, trace=trace)
    units = {variable: [target for target, _ in found] for variable, found in unit_rules(grammar).items()}
    cycle = components(units)
    if any(cycle[variable] == cycle[target] for variable in units for target in units[variable]):
        grammar = remove_unit_rules(grammar, budget=budget, trace=trace)
    return grammar


def substitute_first(
    forms: list[SententialForm], variable: Variable, rights: list[SententialForm], budget: Budget
) -> list[SententialForm]:
    """In each form that begins with the variable, replace it by each of its right sides."""
    result: list[SententialForm] = []
    budget.spend(len(forms))
    for form in forms:
        if form[:1] == (variable,):
            budget.spend(sum(len(right) + len(form) for right in rights))
            result.extend(right + form[1:] for right in rights)
        else:
            result.append(form)
    return list(dict.fromkeys(result))


def _without_direct_recursion(
    variable: Variable, rights: list[SententialForm], tail: Variable, epsilon_tails: bool
) -> list[Rule]:
    """Replace A -> A α | β by right-recursive rules for β α ... α, where `tail` derives the α's."""
    alphas = [right[1:] for right in rights if right[0] == variable]
    betas = [right for right in rights if right[0] != variable]
    if not betas:
        return []
    endings: list[SententialForm] = [(tail,)] if epsilon_tails else [(), (tail,)]
    rules = [Rule(variable, beta + ending) for ending in endings for beta in betas]
    rules += [Rule(tail, alpha + ending) for ending in endings for alpha in alphas]
    return [*rules, Rule(tail, ())] if epsilon_tails else rules


def _rights(grammar: Grammar, variable: Variable) -> list[SententialForm]:
    return [rule.right for rule in grammar.rules_of.get(variable, ())]


def _replace(
    grammar: Grammar, variable: Variable, new: list[Rule], action: Action, budget: Budget, trace: Trace | None
) -> Grammar:
    """Give the variable new rules in place of its old ones, and record the step if anything changed."""
    if new == list(grammar.rules_of.get(variable, ())):
        return grammar
    budget.spend(len(grammar.rules) + sum(len(rule.right) for rule in new))
    rules = (rule for left, old in grammar.rules_of.items() for rule in (new if left == variable else old))
    result = Grammar(grammar.start, tuple(without_dead_ends(rules)))
    record(trace, Rewritten(action, grammar, result, variable))
    return result
