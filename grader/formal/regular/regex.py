"""Regular expressions, as frozen values, and their automata."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, Transition, fresh_states, renumber

Operator = Literal["symbol", "union", "concatenation", "star", "plus"]


@dataclass(frozen=True)
class Regex:
    """A regular expression. ∅ is a union with no operands, and ε a concatenation with none.

    Expressions are compared by the string `key`, since comparing deeply nested operands would overflow the
    stack.
    """

    operator: Operator
    operands: tuple["Regex", ...] = field(default=(), compare=False, repr=False)
    terminal: Terminal = ""
    key: str = field(init=False)
    size: int = field(init=False, compare=False)
    nullable: bool = field(init=False, compare=False)

    def __post_init__(self) -> None:
        inner = repr(self.terminal) if self.terminal else "".join(part.key for part in self.operands)
        nullable = [part.nullable for part in self.operands]
        needs = all if self.operator == "concatenation" else any
        object.__setattr__(self, "key", f"{self.operator[:3]}({inner})")
        object.__setattr__(self, "size", 1 + sum(part.size for part in self.operands))
        object.__setattr__(self, "nullable", self.operator == "star" or needs(nullable))

    def parts(self, operator: Operator) -> tuple["Regex", ...]:
        """Return the operands if this expression has that operator, and otherwise the expression alone."""
        return self.operands if self.operator == operator else (self,)


NOTHING = Regex("union")
EPSILON = Regex("concatenation")


def symbol(terminal: Terminal) -> Regex:
    return Regex("symbol", terminal=terminal)


def joined(operator: Operator, operands: Iterable[Regex]) -> Regex:
    """Build a union or a concatenation without simplifying it. A single operand is returned as it is."""
    parts = tuple(operands)
    return parts[0] if len(parts) == 1 else Regex(operator, parts)


def automaton_of_regex(regex: Regex) -> Automaton:
    """Build an NFA with ε-moves for the expression.

    Start with one edge labelled by the whole expression, and split edges until no label has an operator.
    """
    fresh = fresh_states(())
    start, end = next(fresh), next(fresh)
    pending, edges = [(start, regex, end)], []
    while pending:
        source, part, target = pending.pop()
        if part.operator == "symbol" or part == EPSILON:
            edges.append(Transition(source, (part.terminal,) if part.terminal else (), target))
            continue
        if part.operator == "union":
            split = [(source, operand, target) for operand in part.operands]
        elif part.operator == "concatenation":
            stops = [source, *(next(fresh) for _ in part.operands[1:]), target]
            split = [(p, operand, q) for (p, q), operand in zip(pairwise(stops), part.operands, strict=True)]
        elif part.operator == "star":
            loop = next(fresh)
            split = [(source, EPSILON, loop), (loop, part.operands[0], loop), (loop, EPSILON, target)]
        else:
            p, q = next(fresh), next(fresh)
            split = [(source, EPSILON, p), (p, part.operands[0], q), (q, EPSILON, p), (q, EPSILON, target)]
        pending.extend(reversed(split))
    return renumber(Automaton.of([start], [end], edges))
