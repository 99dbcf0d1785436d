"""Context-free grammars, as frozen values."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias


class Variable(NamedTuple):
    """A nonterminal. It never equals a terminal, even one of the same name."""

    name: str


Terminal: TypeAlias = str
Symbol: TypeAlias = Variable | Terminal
Word: TypeAlias = tuple[Terminal, ...]
SententialForm: TypeAlias = tuple[Symbol, ...]


class Rule(NamedTuple):
    left: Variable
    right: SententialForm


@dataclass(frozen=True)
class Grammar:
    """A start variable and rules. The rules keep their written order, and duplicates are dropped.

    Variables and terminals have a fixed order too, so that no result depends on hashing.
    """

    start: Variable
    rules: tuple[Rule, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", tuple(dict.fromkeys(self.rules)))

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """All variables: the start, then those that have rules, then those that have none."""
        lefts = (rule.left for rule in self.rules)
        rights = (symbol for rule in self.rules for symbol in rule.right if isinstance(symbol, Variable))
        return tuple(dict.fromkeys((self.start, *lefts, *rights)))

    @cached_property
    def terminals(self) -> tuple[Terminal, ...]:
        """The terminals that the rules use, in code-point order."""
        return tuple(sorted({s for rule in self.rules for s in rule.right if isinstance(s, str)}))

    @cached_property
    def rules_of(self) -> Mapping[Variable, tuple[Rule, ...]]:
        """Each variable's rules. A variable that appears only on right sides has an empty tuple."""
        grouped: dict[Variable, list[Rule]] = {variable: [] for variable in self.variables}
        for rule in self.rules:
            grouped[rule.left].append(rule)
        return {variable: tuple(rules) for variable, rules in grouped.items()}


@dataclass(frozen=True)
class ParseTree:
    """A variable and the children that one rule gives it. A node with no children used an ε-rule."""

    variable: Variable
    children: tuple["ParseTree | Terminal", ...]

    @property
    def rule(self) -> Rule:
        return Rule(self.variable, tuple(c if isinstance(c, str) else c.variable for c in self.children))

    @property
    def word(self) -> Word:
        return tuple(node for node in self.preorder() if isinstance(node, str))

    def preorder(self) -> Iterator["ParseTree | Terminal"]:
        # A stack, since a long unit chain makes a tree deeper than Python's recursion limit.
        pending: list[ParseTree | Terminal] = [self]
        while pending:
            node = pending.pop()
            yield node
            if isinstance(node, ParseTree):
                pending.extend(reversed(node.children))
