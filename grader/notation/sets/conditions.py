"""Parses a set builder: its pattern, and the connectives and quantifiers of its condition."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from grader.formal.sets import syntax as s
from grader.notation.sets.checks import check_builder
from grader.notation.sets.relations import RelationParser
from grader.notation.sets.scopes import SEPARATORS, Scope, inside_braces, word_variables
from grader.notation.sets.tokens import SetToken
from grader.notation.sets.words import union_of

_DENIALS = ("not", "not in", "does not", "neither")


class _Item(NamedTuple):
    """A condition, and the comma, "and" or "or" before it."""

    joint: str
    place: SetToken
    condition: s.Condition


class _Quantifier(NamedTuple):
    """ "For some" or "for every", without the condition that it governs."""

    is_universal: bool
    names: tuple[str, ...]
    guard: s.Condition = s.ALWAYS
    part: s.Part | None = None
    word: s.Pattern = s.Pattern(())


class SetParser(RelationParser):
    def builder(self) -> s.SetExpression:
        cursor, outer = self.cursor, self.scope
        tokens = inside_braces(cursor.tokens, cursor.position)
        self.scope = Scope(word_variables(tokens, self.alphabet or ()))
        try:
            cursor.expect("{")
            patterns = [self.expression()]
            while cursor.take(","):
                patterns.append(self.expression())
            self.scope.subject = patterns[0].name if len(patterns) == 1 else None
            self.scope.pattern_names = frozenset(name for pattern in patterns for name in pattern.variables)
            conditions = [self.membership(patterns[0])] if len(patterns) == 1 and cursor.take("in") else []
            if not (conditions and cursor.at("}")):
                if not cursor.take(*SEPARATORS):
                    raise cursor.expected("the bar before the conditions")
                conditions.append(self._conditions())
            cursor.expect("}", "“and”, “or”, a comma or }")
            builders = [s.Builder(pattern, s.all_of(conditions)) for pattern in patterns]
            for builder in builders:
                check_builder(builder, self.scope, self.alphabet, tokens[0])
            return union_of(builders)
        finally:
            self.scope = outer

    def _conditions(self, *, up_to_comma: bool = False) -> s.Condition:
        """Parse conditions. A comma binds most loosely, then "or", then "and"."""
        cursor = self.cursor
        items = [_Item(",", cursor.peek(), self._condition())]
        while True:
            place = cursor.peek()
            if cursor.at(",") and cursor.at("for some", ahead=1):
                cursor.next()
            if cursor.at("for some", "for every"):
                items = self._quantified_after(items, self._quantifier())
                continue
            joint = cursor.take("and", "or") or (
                None if up_to_comma else cursor.take(",", ";", "where", "with", "for")
            )
            if joint is None:
                return _joined(items)
            if joint not in ("and", "or"):
                joint = ","
                if cursor.at("or"):
                    raise place.span.error("It is not clear how far this “or” reaches back. Add brackets.")
                cursor.take("and", "where", "with", "for")
            items.append(_Item(joint, place, self._condition()))

    def _condition(self) -> s.Condition:
        cursor = self.cursor
        with cursor.nested():
            if cursor.take("not"):
                return s.Not(self._condition())
            if cursor.take("if"):
                premise = self._conditions(up_to_comma=True)
                cursor.take(",")
                cursor.expect("then", "“then”")
                return s.Or((s.Not(premise), self._conditions(up_to_comma=True)))
            if cursor.at("for some", "for every", "exists"):
                quantifier = self._quantifier()
                if cursor.at("}") and self.scope.pattern_names.issuperset(quantifier.names):
                    return quantifier.guard
                cursor.take(":", ",", ".", "where", "with")
                return self._quantified(quantifier, self._conditions(up_to_comma=True))
            return cursor.first_of(self._bracketed, self.relation) if cursor.at("(") else self.relation()

    def _bracketed(self) -> s.Condition:
        self.cursor.expect("(")
        condition = self._conditions()
        self.cursor.expect(")")
        return s.And((condition,))

    def _quantifier(self) -> _Quantifier:
        cursor = self.cursor
        is_universal = cursor.next().text == "for every"
        if part := cursor.take("prefix", "suffix", "substring"):
            name = self._name()
            cursor.expect("of", "“of”, as in “for every prefix u of w”,")
            return _Quantifier(is_universal, (name,), part=cast("s.Part", part), word=self.definite_word())
        cursor.take("integer")
        start, names = cursor.position, [self._name()]
        while cursor.at(",") and self._at_another_name():
            cursor.next()
            names.append(self._name())
        if not cursor.at("in", "<", "<=", ">", ">="):
            return _Quantifier(is_universal, tuple(names))
        cursor.position = start
        return _Quantifier(is_universal, tuple(names), self.relation())

    def _at_another_name(self) -> bool:
        ends = (",", ":", "}", ")", "in", ">", ">=", "where", "with")
        name = self.cursor.peek(1)
        is_new = name.kind == "letter" and name.text not in self.scope.pattern_names
        return (is_new or self.cursor.at(",", "}", ahead=2)) and self.cursor.at(*ends, ahead=2)

    def _name(self) -> str:
        if self.cursor.peek().kind != "letter":
            raise self.cursor.expected("the name of a variable")
        return self.cursor.next().text

    def _quantified_after(self, items: list[_Item], quantifier: _Quantifier) -> list[_Item]:
        """Apply a quantifier that follows its conditions. It reaches back to the first use of its names."""
        uses = (
            i
            for i, item in enumerate(items)
            if not item.condition.variables.keys().isdisjoint(quantifier.names)
        )
        first = next(uses, len(items) - 1)
        if any(item.joint != "and" for item in items[first + 1 :]):
            first = max(index for index in range(first + 1) if items[index].joint == ",")
        last = self.cursor.tokens[self.cursor.tokens.index(items[-1].place) : self.cursor.position]
        is_denied = isinstance(items[-1].condition, s.Not) and any(token.text in _DENIALS for token in last)
        if not quantifier.is_universal and is_denied and not quantifier.part:
            raise items[-1].place.span.error("It is not clear whether “not” covers “for some”. Add brackets.")
        condition = self._quantified(quantifier, _joined(items[first:]))
        return [*items[:first], items[first]._replace(condition=condition)]

    def _quantified(self, quantifier: _Quantifier, condition: s.Condition) -> s.Condition:
        is_universal, names, guard, part, word = quantifier
        new = tuple(name for name in names if name not in self.scope.pattern_names)
        if (is_universal or part) and new != names:
            raise self.cursor.peek().span.error(f"{names[0]} is in the pattern already. Use another name.")
        if part:
            if is_universal:
                return s.ForEvery(part, names[0], word, condition)
            return s.Not(s.ForEvery(part, names[0], word, s.Not(condition)))
        if is_universal:
            return s.Not(s.ForSome(names, s.all_of((guard, s.Not(condition)))))
        return s.ForSome(new, s.all_of((guard, condition))) if new else s.all_of((guard, condition))


def _joined(items: Sequence[_Item]) -> s.Condition:
    clauses = []
    for clause in _split(items, ","):
        options = _split(clause, "or")
        if len(options) > 1 and min(map(len, options)) == 1:
            for item in (item for option in options if len(option) > 1 for item in option):
                if _is_declaration(item.condition):
                    raise options[1][0].place.span.error(
                        "It is not clear whether “and” or “or” comes first here. Add brackets."
                    )
        conditions = tuple(s.all_of(item.condition for item in option) for option in options)
        clauses.append(conditions[0] if len(conditions) == 1 else s.Or(conditions))
    return s.all_of(clauses)


def _split(items: Sequence[_Item], joint: str) -> list[list[_Item]]:
    groups: list[list[_Item]] = []
    for item in items:
        if item.joint == joint or not groups:
            groups.append([])
        groups[-1].append(item)
    return groups


def _is_declaration(condition: s.Condition) -> bool:
    """Whether it reads like "n >= 1" or "w in {a,b}*", which people mean to hold on both sides of an "or"."""
    match s.conjuncts(condition)[0]:
        case s.Compare(">=" | ">" as order, s.NumberVariable(), s.Constant(least)):
            return order == ">" or least > 0
        case s.IsIn():
            return True
    return False
