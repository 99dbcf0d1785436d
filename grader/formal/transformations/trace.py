"""The record of a transformation's steps, and the default limit on its work.

Every transformation takes an optional `trace`, and appends its steps to it. Those whose result can be very
large also take an optional `budget`. They spend a unit on each symbol written, and raise BudgetSpentError
when it runs out.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.symbols import Round

DEFAULT_SYMBOLS = 1_000_000

Property = Literal["nullable", "generating", "reachable"]
Action = Literal[
    "new-start",
    "remove-epsilon",
    "remove-units",
    "remove-nongenerating",
    "remove-unreachable",
    "isolate-terminals",
    "binarise",
    "substitute",
    "remove-direct-recursion",
    "left-corners",
    "left-factor",
    "lead-with-terminals",
    "replace-later-terminals",
    "through-automaton",
]


@dataclass(frozen=True)
class Marked:
    """A step that marked the variables with some property, round by round."""

    property: Property
    grammar: Grammar
    rounds: list[Round]


@dataclass(frozen=True)
class Paired:
    """A step that found the unit pairs: for each variable, those that it derives by unit rules."""

    closures: dict[Variable, list[Variable]]


@dataclass(frozen=True)
class Rewritten:
    """A step that changed the grammar. `variable` is set when the step was about one variable's rules."""

    action: Action
    before: Grammar
    after: Grammar
    variable: Variable | None = None


Step: TypeAlias = Marked | Paired | Rewritten
Trace: TypeAlias = list[Step]


def record(trace: Trace | None, step: Step) -> None:
    if trace is not None:
        trace.append(step)


def rewrite(grammar: Grammar, rules: Iterable[Rule], action: Action, trace: Trace | None) -> Grammar:
    """Return the grammar with these rules in place of its own, and record the step."""
    result = Grammar(grammar.start, tuple(rules))
    record(trace, Rewritten(action, grammar, result))
    return result


def or_default(budget: Budget | None) -> Budget:
    return budget or Budget(DEFAULT_SYMBOLS)
