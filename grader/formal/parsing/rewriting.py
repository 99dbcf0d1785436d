"""Derivations as students write them: a list of forms, with no mention of which rule was applied where."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Variable

Order: TypeAlias = Literal["any", "leftmost", "rightmost"]


class Rewrite(NamedTuple):
    """One step: the rule is applied to the variable at the position. It need not be a rule of the grammar."""

    position: int
    rule: Rule


class OutlineNode(NamedTuple):
    symbol: Symbol | None  # None is the leaf ε.
    depth: int


# A tree in preorder. Unlike a ParseTree it may be unfinished, with variables among its leaves.
Outline: TypeAlias = tuple[OutlineNode, ...]


def rewrites(before: SententialForm, after: SententialForm) -> list[Rewrite]:
    """List every way to get `after` from `before` by replacing one variable, from left to right."""
    length = len(after) - len(before) + 1
    if length < 0:
        return []
    first = max(0, len(before) - 1 - _shared(reversed(before), reversed(after)))
    last = _shared(before, after)
    return [
        Rewrite(position, Rule(symbol, after[position : position + length]))
        for position, symbol in enumerate(before[first : last + 1], first)
        if isinstance(symbol, Variable)
    ]


def _shared(one: Iterable[Symbol], other: Iterable[Symbol]) -> int:
    """Return the length of the common prefix."""
    count = 0
    for a, b in zip(one, other, strict=False):
        if a != b:
            break
        count += 1
    return count


def steps_between(grammar: Grammar, before: SententialForm, after: SententialForm) -> list[Rewrite]:
    """List the rewrites that use a rule of the grammar. There can be several, as in SS ⇒ SSS."""
    return [
        rewrite
        for rewrite in rewrites(before, after)
        if rewrite.rule in grammar.rules_of.get(rewrite.rule.left, ())
    ]


def open_positions(form: SententialForm, order: Order) -> list[int]:
    """List the positions that a derivation in this order may rewrite next."""
    positions = [position for position, symbol in enumerate(form) if isinstance(symbol, Variable)]
    return {"any": positions, "leftmost": positions[:1], "rightmost": positions[-1:]}[order]


def next_forms(grammar: Grammar, form: SententialForm, order: Order) -> list[SententialForm]:
    return [
        (*form[:position], *rule.right, *form[position + 1 :])
        for position in open_positions(form, order)
        for rule in grammar.rules
        if rule.left == form[position]
    ]


def outline(root: Symbol, steps: Iterable[Rewrite]) -> Outline:
    """Build the tree that these steps grow from the root."""
    nodes = [OutlineNode(root, 0)]
    leaves = [0]  # For each symbol of the current form, its index in `nodes`.
    for position, rule in steps:
        parent = leaves[position]
        children = [OutlineNode(symbol, nodes[parent].depth + 1) for symbol in rule.right or (None,)]
        nodes[parent + 1 : parent + 1] = children
        moved = [leaf + len(children) for leaf in leaves[position + 1 :]]
        leaves[position:] = [*range(parent + 1, parent + 1 + len(rule.right)), *moved]
    return tuple(nodes)


def outlines(grammar: Grammar, forms: Sequence[SententialForm]) -> Iterator[Outline]:
    """Yield a tree for each way to explain the derivation's steps. There can be exponentially many."""
    readings = [steps_between(grammar, before, after) for before, after in pairwise(forms)]
    return (outline(grammar.start, steps) for steps in product(*readings))
