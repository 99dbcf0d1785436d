"""Nullable, generating, reachable and useless variables, and unit pairs.

These are the marking algorithms of Hopcroft and Ullman. The `_rounds` functions return what each round marks,
for worked solutions.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from grader.formal.grammar import Grammar, Rule, Variable

# The variables marked in one round of a marking algorithm, each with the rule that caused its mark.
Round: TypeAlias = dict[Variable, Rule]


def nullable(grammar: Grammar) -> frozenset[Variable]:
    """The variables that derive ε."""
    return frozenset(witnesses(nullable_rounds(grammar)))


def generating(grammar: Grammar) -> frozenset[Variable]:
    """The variables that derive some word."""
    return frozenset(witnesses(generating_rounds(grammar)))


def reachable(grammar: Grammar) -> frozenset[Variable]:
    """The variables in some sentential form derived from the start."""
    return frozenset((grammar.start, *witnesses(reachable_rounds(grammar))))


def useless(grammar: Grammar) -> frozenset[Variable]:
    """The variables that appear in no derivation of a word from the start."""
    productive = generating(grammar)
    return frozenset(grammar.variables) - (productive & reachable(restricted_to(grammar, productive)))


def nullable_rounds(grammar: Grammar) -> list[Round]:
    return _mark_upwards([rule for rule in grammar.rules if all(isinstance(s, Variable) for s in rule.right)])


def generating_rounds(grammar: Grammar) -> list[Round]:
    return _mark_upwards(grammar.rules)


def reachable_rounds(grammar: Grammar) -> list[Round]:
    """Mark variables outwards from the start. The start itself is in no round."""
    rounds: list[Round] = []
    marked = {grammar.start}
    latest: Iterable[Variable] = [grammar.start]
    while True:
        found: Round = {}
        for rule in (rule for variable in latest for rule in grammar.rules_of[variable]):
            for variable in variables_in(rule):
                if variable not in marked:
                    marked.add(variable)
                    found[variable] = rule
        if not found:
            return rounds
        rounds.append(found)
        latest = found


def witnesses(rounds: Iterable[Round]) -> Round:
    """Merge the rounds into one mapping, from each marked variable to the rule that marked it.

    The order is kept, so a variable's rule depends only on variables that come before it.
    """
    return {variable: rule for found in rounds for variable, rule in found.items()}


def _mark_upwards(rules: Sequence[Rule]) -> list[Round]:
    """Mark a rule's left side once every variable on its right is marked, round by round.

    Each rule counts its unmarked variables, which makes this take linear time.
    """
    unmarked = [0] * len(rules)
    uses = defaultdict(list)
    for index, rule in enumerate(rules):
        for variable in variables_in(rule):
            unmarked[index] += 1
            uses[variable].append(index)

    rounds: list[Round] = []
    marked = set()
    ready = [index for index, count in enumerate(unmarked) if count == 0]
    while True:
        found: Round = {}
        for rule in (rules[index] for index in sorted(ready)):
            if rule.left not in marked:
                marked.add(rule.left)
                found[rule.left] = rule
        if not found:
            return rounds
        rounds.append(found)
        ready = []
        for index in (index for variable in found for index in uses[variable]):
            unmarked[index] -= 1
            if unmarked[index] == 0:
                ready.append(index)


def unit_pairs(grammar: Grammar) -> tuple[tuple[Variable, Variable], ...]:
    """List each (A, B) such that A derives B by unit rules alone, including every (A, A)."""
    units = unit_rules(grammar)
    return tuple((a, b) for a in grammar.variables for b in unit_closure(units, a))


def unit_rules(grammar: Grammar) -> dict[Variable, list[tuple[Variable, Rule]]]:
    """Map each variable A to its unit rules A -> B, as pairs of B and the rule."""
    return {
        variable: [(variables_in(rule)[0], rule) for rule in rules if is_unit(rule)]
        for variable, rules in grammar.rules_of.items()
    }


def unit_closure(
    units: dict[Variable, list[tuple[Variable, Rule]]], source: Variable
) -> dict[Variable, Rule | None]:
    """Find the variables that `source` derives by unit rules, nearest first.

    Each maps to the last rule of a shortest chain to it. `source` itself maps to None.
    """
    found: dict[Variable, Rule | None] = {source: None}
    queue = [source]
    for variable in queue:
        for target, rule in units[variable]:
            if target not in found:
                found[target] = rule
                queue.append(target)
    return found


def is_unit(rule: Rule) -> bool:
    return len(rule.right) == 1 and isinstance(rule.right[0], Variable)


def variables_in(rule: Rule) -> list[Variable]:
    """List the variables on the rule's right side, with repeats."""
    return [symbol for symbol in rule.right if isinstance(symbol, Variable)]


def start_is_on_right(grammar: Grammar) -> bool:
    return any(grammar.start in rule.right for rule in grammar.rules)


def restricted_to(grammar: Grammar, kept: frozenset[Variable]) -> Grammar:
    """Keep only the rules whose variables are all in `kept`."""
    rules = (rule for rule in grammar.rules if rule.left in kept and kept.issuperset(variables_in(rule)))
    return Grammar(grammar.start, tuple(rules))
