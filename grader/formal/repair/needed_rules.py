"""The rules of a grammar that are no padding."""

from collections.abc import Collection, Container, Sequence
from contextlib import suppress

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.parsing.guarded_cyk import GuardedParser, GuardedRule
from grader.formal.symbols import is_unit
from grader.formal.transformations.useless import remove_useless

_WORK = 300_000


def needed_rules(
    grammar: Grammar, kept_apart: Collection[Variable] = (), due: Container[Rule] = ()
) -> Sequence[Rule]:
    """Leave out useless rules, copies of a variable, mere aliases, and rules that the others imply.

    Variables in `kept_apart` are never taken for copies, and rules that are `due` may be implied.
    """
    grammar = remove_useless(grammar)
    with suppress(BudgetSpentError):
        budget = Budget(_WORK)
        grammar = _without_copies(grammar, kept_apart, budget)
        if implied := _implied(
            grammar, [rule for rule in grammar.rules if rule not in due], budget, together=False
        ):
            # Two rules may imply each other, and then only one can go.
            implied = _implied(grammar, implied, budget, together=True)
            grammar = remove_useless(
                Grammar(grammar.start, tuple(r for r in grammar.rules if r not in implied))
            )
    return [rule for rule in grammar.rules if not (is_unit(rule) and len(grammar.rules_of[rule.left]) == 1)]


def _without_copies(grammar: Grammar, kept_apart: Collection[Variable], budget: Budget) -> Grammar:
    """Merge variables that have the same rules up to the merging, as states are in minimising a DFA."""
    variables = grammar.variables
    groups: dict[Symbol, Symbol] = {v: v if v in kept_apart else Variable("") for v in variables}
    while True:
        budget.spend(10 * len(grammar.rules))
        firsts: dict[object, Variable] = {}
        refined: dict[Symbol, Symbol] = {}
        for variable in variables:
            rights = frozenset(
                tuple(groups.get(s, s) for s in right) for _, right in grammar.rules_of[variable]
            )
            refined[variable] = firsts.setdefault((groups[variable], rights), variable)
        if refined == groups or len(firsts) == len(variables):
            own = (rule for rule in grammar.rules if refined[rule.left] == rule.left)
            return Grammar(grammar.start, tuple(Rule(v, tuple(refined.get(s, s) for s in r)) for v, r in own))
        groups = refined


def _implied(grammar: Grammar, suspects: Sequence[Rule], budget: Budget, *, together: bool) -> list[Rule]:
    """The suspects that the other rules imply; if `together`, without the help of earlier suspects."""
    everyone = (1 << len(suspects)) - 1
    lacking = {rule: everyone >> n << n if together else 1 << n for n, rule in enumerate(suspects)}
    # As in a sentential form, a variable is also a letter that only it derives.
    symbols: list[Symbol] = [*grammar.variables, *grammar.terminals]
    letters = {symbol: str(number) for number, symbol in enumerate(symbols)}
    numbers = {symbol: int(letter) for symbol, letter in letters.items()}
    rules = [GuardedRule(numbers[symbol], (letter,), everyone) for symbol, letter in letters.items()]
    for rule in grammar.rules:
        right = tuple(numbers[symbol] for symbol in rule.right)
        rules.append(GuardedRule(numbers[rule.left], right, everyone ^ lacking.get(rule, 0)))
    parser = GuardedParser(rules, everyone, budget)
    return [
        rule
        for n, rule in enumerate(suspects)
        if parser.deriving(numbers[rule.left], tuple(letters[symbol] for symbol in rule.right)) >> n & 1
    ]
