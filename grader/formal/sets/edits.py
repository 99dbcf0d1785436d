"""The sets that one correction makes of a set: another comparison, number, symbol, variable or condition."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple, get_args

from grader.formal.grammar import Terminal
from grader.formal.sets import syntax as s

_ONE = s.Constant(1)
_PARTS = (
    s.Letters,
    s.WordVariable,
    s.NumberVariable,
    s.Constant,
    s.Finite,
    s.Star,
    s.Compare,
    s.Relate,
    s.HasProperty,
)


class SetEdit(NamedTuple):
    """`new` takes the place of `old`. A condition is added if `old` is None, and removed if `new` is."""

    old: s.Syntax | None
    new: s.Syntax | None
    result: Any
    """The whole tree after the edit."""


def size_of_set(expression: s.SetExpression) -> int:
    """Count the parts that could be wrong."""
    return sum(isinstance(node, _PARTS) for node in expression.walk())


def edits_of(node: s.Syntax, alphabet: Sequence[Terminal], names: Sequence[str] = ()) -> Iterator[SetEdit]:
    """Yield every edit of a node or below it. `names` are the number variables of the pattern around it."""
    if isinstance(node, s.Builder):
        names = [name for name, v in node.pattern.variables.items() if isinstance(v, s.NumberVariable)]
        yield from _changes_of_conditions(node)
    variants = (*_of_condition(node), *_of_number(node, alphabet, names), *_of_words(node, alphabet))
    yield from (SetEdit(node, new, new) for new in variants if new != node)
    for field in reversed(fields(node)):  # A slip is likelier in the condition than in the pattern.
        value = getattr(node, field.name)
        for index, child in enumerate(value if isinstance(value, tuple) else (value,)):
            for old, new, result in edits_of(child, alphabet, names) if isinstance(child, s.Syntax) else ():
                changed: Any = (
                    (*value[:index], result, *value[index + 1 :]) if isinstance(value, tuple) else result
                )
                whole = replace(node, **{field.name: changed})
                if isinstance(node, s.Arithmetic) and node.operator == "/" and result == s.Constant(0):
                    continue
                # A whole comparison or power is easier to find in the answer than one number in it.
                is_context = isinstance(node, s.Compare | s.HasProperty | s.Relate | s.Repeat | s.IsIn)
                yield SetEdit(node, whole, whole) if is_context else SetEdit(old, new, whole)


def _changes_of_conditions(builder: s.Builder) -> Iterator[SetEdit]:
    conditions = s.conjuncts(builder.condition)
    for index, condition in enumerate(conditions):
        rest = s.all_of((*conditions[:index], *conditions[index + 1 :]))
        yield SetEdit(condition, None, s.Builder(builder.pattern, rest))
    sizes = [
        variable if isinstance(variable, s.NumberVariable) else s.Length(s.Pattern((s.WordVariable(name),)))
        for name, variable in builder.pattern.variables.items()
    ]
    added = [s.Compare(">=", size, _ONE) for size in sizes]
    added += [
        s.Compare(order, a, b)
        for i, a in enumerate(sizes)
        for b in sizes[i + 1 :]
        for order in get_args(s.Order)
    ]
    for new in added:
        yield SetEdit(None, new, s.Builder(builder.pattern, s.all_of((*conditions, new))))


def _of_condition(node: s.Syntax) -> Iterator[s.Syntax]:
    match node:
        case s.Compare():
            yield from (replace(node, order=order) for order in get_args(s.Order))
            yield from (replace(node, right=new) for new in _shifted(node.right))
        case s.HasProperty(number, "even" | "odd" as name):
            yield s.HasProperty(number, "odd" if name == "even" else "even")
        case s.Relate():
            yield from (replace(node, relation=relation) for relation in get_args(s.WordRelation))
            yield s.Not(node)
        case s.Not(inner):
            yield inner
        case s.And(parts) | s.Or(parts) if len(parts) > 1:
            yield s.Or(parts) if isinstance(node, s.And) else s.And(parts)


def _of_number(node: s.Syntax, alphabet: Sequence[Terminal], names: Sequence[str]) -> Iterator[s.Syntax]:
    match node:
        case s.Occurrences((_,), word):
            yield from (s.Occurrences((letter,), word) for letter in alphabet)
        case s.Constant(value):
            yield from (s.Constant(other) for other in (value - 1, value + 1) if other >= 0)
        case s.NumberVariable():
            yield from map(s.NumberVariable, names)
        case s.Arithmetic("+" | "-" | "*" as operator, left, right):
            yield from (left, right, s.Arithmetic("*" if operator == "+" else "+", left, right))


def _of_words(node: s.Syntax, alphabet: Sequence[Terminal]) -> Iterator[s.Syntax]:
    match node:
        case s.Repeat(base, exponent):
            yield from (s.Repeat(base, new) for new in _shifted(exponent))
        case s.WordVariable(name, is_reversed):
            yield s.WordVariable(name, not is_reversed)
        case s.Letters(word):
            yield s.Letters(word[::-1])
            for index in range(len(word) + 1):
                for letter in alphabet:
                    yield from (s.Letters((*word[:index], letter, *word[index + cut :])) for cut in (0, 1))
                yield from [s.Letters(word[:index] + word[index + 1 :])] * (len(word) > 1)
        case s.Star(operand, at_least_once):
            yield s.Star(operand, not at_least_once)
        case s.Combination("union" | "intersection" as operator, left, right):
            yield s.Combination("union" if operator != "union" else "intersection", left, right)


def _shifted(number: s.Number) -> Iterator[s.Number]:
    if not isinstance(number, s.Constant):
        yield from (s.Arithmetic("+", number, _ONE), s.Arithmetic("-", number, _ONE))
        yield s.Arithmetic("*", s.Constant(2), number)
