"""Rewrites a set builder so that its pattern shows as much of the words' shape as it can."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any, TypeVar

from grader.formal.sets import syntax as s

_Node = TypeVar("_Node", bound=s.Syntax)
_MOST_NODES = 600


@lru_cache(maxsize=256)
def simplified(builder: s.Builder) -> s.Builder:
    """Drop each outer "for some", and put in the value of each word variable that an equation defines.

    For example, { w | w = x x^R for some x in {a,b}* } becomes { x x^R | x in {a,b}* }.
    """
    conditions = s.conjuncts(builder.condition)
    taken = {*builder.pattern.variables, *builder.condition.variables}
    for index, condition in enumerate(conditions):
        others = (*conditions[:index], *conditions[index + 1 :])
        if isinstance(condition, s.ForSome):
            inner = condition.condition
            for clash in taken.intersection(condition.names):
                inner = renamed(inner, clash, f"{clash}@{len(taken)}")
            return simplified(s.Builder(builder.pattern, s.all_of((*others, inner))))
        if isinstance(condition, s.Relate) and condition.relation == "=":
            for name, value in (condition.left.name, condition.right), (condition.right.name, condition.left):
                if name and name not in value.variables and _can_put_in(builder, name, value):
                    return simplified(substituted(s.Builder(builder.pattern, s.all_of(others)), name, value))
    return builder


def with_parts_named(builder: s.Builder) -> s.Builder:
    """Write "y contains x" as y = u x v with new variables, which `simplified` then puts into the pattern."""
    conditions = list(s.conjuncts(builder.condition))
    for index, condition in enumerate(conditions):
        if isinstance(condition, s.Relate) and condition.relation != "=" and condition.right.variables:
            before = [s.WordVariable(f"before {index}")] * (condition.relation != "starts with")
            after = [s.WordVariable(f"after {index}")] * (condition.relation != "ends with")
            conditions[index] = s.Relate(
                "=", condition.left, s.Pattern((*before, *condition.right.pieces, *after))
            )
    return s.Builder(builder.pattern, s.all_of(conditions))


def _can_put_in(builder: s.Builder, name: str, value: s.Pattern) -> bool:
    """Whether the substitution keeps the meaning, and leaves the tree small."""
    nodes = list(builder.walk())
    uses = sum(isinstance(node, s.WordVariable) and node.name == name for node in nodes)
    bound = {n for node in nodes if isinstance(node, s.ForSome | s.ForEvery) for n in node.names}
    # A value such as a^(n-1) may spell no word, and must then still rule out those values of n.
    is_spelled = any(isinstance(p, s.WordVariable) and p.name == name for p in builder.pattern.pieces)
    return (
        is_spelled
        and not value.has_choice
        and sum(isinstance(node, s.Builder) for node in nodes) == 1
        and bound.isdisjoint((name, *value.variables))
        and len(nodes) + uses * len(list(value.walk())) <= _MOST_NODES
    )


def substituted(node: _Node, name: str, value: s.Pattern) -> _Node:
    """Put a pattern in place of a word variable."""

    def pieces_for(piece: s.Piece) -> tuple[s.Piece, ...]:
        if isinstance(piece, s.WordVariable) and piece.name == name:
            return (value.reversed() if piece.is_reversed else value).pieces
        return (piece,)

    def change(inner: s.Syntax) -> s.Syntax:
        if isinstance(inner, s.Pattern):
            return s.Pattern.of(new for piece in inner.pieces for new in pieces_for(piece))
        return inner

    return rebuilt(node, change)


def renamed(node: _Node, old: str, new: str) -> _Node:
    def change(inner: s.Syntax) -> s.Syntax:
        if isinstance(inner, s.NumberVariable | s.WordVariable | s.ForEvery) and inner.name == old:
            return replace(inner, name=new)
        if isinstance(inner, s.ForSome):
            return replace(inner, names=tuple(new if name == old else name for name in inner.names))
        return inner

    return rebuilt(node, change)


def rebuilt(node: _Node, change: Callable[[s.Syntax], s.Syntax]) -> _Node:
    """Apply `change` to every node, from the leaves up. It must return a node that fits in the same place."""

    def visit(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(visit, value))
        if not isinstance(value, s.Syntax):
            return value
        return change(type(value)(*(visit(getattr(value, field.name)) for field in fields(value))))

    result: _Node = visit(node)
    return result


def complement_in_blocks(builder: s.Builder) -> s.SetExpression | None:
    """Write the complement of { a^n b^n }, say, as the words of another shape and { a^i b^j | i ≠ j }.

    Returns None unless a word of that shape fixes the value of every variable.
    """
    pattern, condition = builder.pattern, builder.condition
    if not condition.variables.keys() <= pattern.variables.keys():
        return None
    if pattern.name:
        return s.Builder(pattern, s.Not(condition))
    pieces, demands, sized, letters = list[s.Piece](), [condition], set(), list[str]()
    for index, piece in enumerate(pattern.pieces):
        word = piece.base.word if isinstance(piece, s.Repeat) else getattr(piece, "word", None)
        if not word:
            return None
        letters += set(word)
        if (
            isinstance(piece, s.Repeat)
            and isinstance(piece.exponent, s.NumberVariable)
            and piece.exponent.name not in sized
        ):
            sized.add(piece.exponent.name)
        elif isinstance(piece, s.Repeat):
            demands.append(s.Compare("=", size := s.NumberVariable(f"size {index}"), piece.exponent))
            piece = s.Repeat(piece.base, size)
        pieces.append(piece)
    if len(set(letters)) < len(letters) or sized != pattern.variables.keys():
        return None
    shape = s.Pattern(tuple(pieces))
    return s.Combination("union", s.Complement(s.Builder(shape)), s.Builder(shape, s.Not(s.all_of(demands))))
