"""Parses one statement about numbers or words, such as 0 <= i < j or w ends with ab."""

from itertools import pairwise
from typing import Literal, cast, get_args

from grader.formal.sets import syntax as s
from grader.notation.sets.numbers import is_remainder
from grader.notation.sets.scopes import names_numbers
from grader.notation.sets.words import WordParser, set_of

_ORDERS = get_args(s.Order)
_PARTS: dict[str, s.WordRelation] = {"prefix": "starts with", "suffix": "ends with", "substring": "contains"}
_ZERO = s.Constant(0)
_EXPONENTS = {"square": s.Constant(2), "cube": s.Constant(3)}


class RelationParser(WordParser):
    def relation(self) -> s.Condition:
        cursor, subject = self.cursor, self.scope.subject
        self._pluses.clear()  # An earlier (i + j) was first tried as a union.
        if subject and cursor.at("contains", "starts with", "ends with", "does not", "has"):
            return self._said_of(s.Pattern((s.WordVariable(subject),)))
        if cursor.at("|", "#") or not self.scope.words:
            return cursor.first_of(self._about_numbers, self._about_distance)
        return cursor.first_of(self._about_words, self._about_numbers, self._about_distance)

    def _about_words(self) -> s.Condition:
        cursor, start = self.cursor, self.cursor.position
        subjects = [self.definite_word()]
        while subjects[-1].name and cursor.take(","):
            subjects.append(self.definite_word())
        is_part = cursor.at("is") and any(cursor.at(*_PARTS, ahead=ahead) for ahead in (1, 2))
        if not is_part and self.scope.words.isdisjoint(subjects[0].variables):
            cursor.position = start
            raise cursor.expected("a condition")
        after, conditions = cursor.position, []
        for subject in subjects:
            cursor.position = after
            conditions.append(self._said_of(subject))
        return s.all_of(conditions)

    def _said_of(self, word: s.Pattern) -> s.Condition:
        cursor = self.cursor
        if sign := cursor.take("in", "not in"):
            return _negated(self.membership(word), sign == "not in")
        if sign := cursor.take("=", "!="):
            return _negated(s.Relate("=", word, self.expression()), sign == "!=")
        if cursor.take("is"):
            is_negated = bool(cursor.take("not"))
            if cursor.take("palindrome"):
                return _negated(s.Relate("=", word, word.reversed()), is_negated)
            if not (part := cursor.take(*_PARTS)):
                raise cursor.expected("“a palindrome” or “a prefix of”, or for a length |w| before “is”,")
            cursor.expect("of")
            return _negated(s.Relate(_PARTS[part], self.definite_word(), word), is_negated)
        is_negated = bool(cursor.take("does not", "not"))
        if cursor.at("has", "contains") and cursor.at("<=", ">=", "exactly", "even", "odd", ahead=1):
            cursor.next()
            return _negated(self._amount_in(word), is_negated)
        if relation := cursor.take("contains", "starts with", "ends with"):
            return self._with_parts(cast("s.WordRelation", relation), word, is_negated)
        raise cursor.expected("“in”, =, “contains”, “starts with” or “ends with”")

    def _amount_in(self, word: s.Pattern) -> s.Condition:
        """Parse "at least 2 a", "an even number of a" or "odd length"."""
        cursor, sign = self.cursor, self.cursor.next().text
        if sign in ("even", "odd"):
            parity = cast('Literal["even", "odd"]', sign)
            if cursor.take("length"):
                return s.HasProperty(s.Length(word), parity)
            cursor.expect("number of", "“length” or “number of”")
            return s.HasProperty(self._count_in(word), parity)
        amount = self.number_operand()
        return s.Compare(cast("s.Order", sign.replace("exactly", "=")), self._count_in(word), amount)

    def _count_in(self, word: s.Pattern) -> s.Occurrences:
        if self.cursor.peek().kind in ("sign", "end") or not self.cursor.peek().is_spaced:
            raise self.cursor.expected("a space and the symbol to count")
        return s.Occurrences(self.symbols_of_next(), word)

    def _with_parts(self, relation: s.WordRelation, word: s.Pattern, is_negated: bool) -> s.Condition:
        """Parse what follows "contains": "aa", "aa or bb", "aa and bb" or "neither aa nor bb"."""
        cursor = self.cursor
        is_neither = not is_negated and cursor.take("neither")
        parts, place = [self._part()], cursor.peek()
        joint = "nor" if is_neither else "and" if cursor.at("and") else "or"
        while cursor.at(joint) and (part := cursor.first_of(self._further_part, lambda: None)):
            parts.append(part)
        if is_negated and parts[1:] and joint == "and":
            raise place.span.error("It is not clear whether this rules out each or only both. Write it out.")
        relations = tuple(s.Relate(relation, word, part) for part in parts)
        joined = s.Or(relations) if parts[1:] and joint != "and" else s.all_of(relations)
        return _negated(joined, is_negated or bool(is_neither))

    def _part(self) -> s.Pattern:
        article, noun = self.cursor.peek(), self.cursor.peek(1)
        is_symbol = noun.kind not in ("sign", "end") and not self.cursor.at("^", "*", ahead=2)
        if article.text == "a" and noun.is_spaced and is_symbol:
            raise article.span.error("This a could be a symbol or the article. Remove it or the space.")
        return self.expression()

    def _further_part(self) -> s.Pattern:
        """Parse "or bb", unless a new condition starts after the "or"."""
        self.cursor.next()
        part = self._part()
        has_variable = part.variables or not self.scope.pattern_names.isdisjoint(s.symbols_in(part))
        if has_variable or not self.cursor.at("}", ")", ",", "and", "or", "nor"):
            raise self.cursor.expected("the end of the condition")
        return part

    def membership(self, word: s.Pattern) -> s.Condition:
        """Parse what follows "in"."""
        pattern = self.expression()
        return s.Relate("=", word, pattern) if pattern.variables else s.IsIn(word, set_of(pattern))

    def _about_numbers(self) -> s.Condition:
        cursor = self.cursor
        subjects = [self.number()]
        while not isinstance(subjects[-1], s.Constant) and cursor.take(","):
            subjects.append(self.number())
        after, conditions = cursor.position, []
        for subject in subjects:
            cursor.position = after
            conditions.append(self._said_of_number(subject))
        return s.all_of(conditions)

    def _about_distance(self) -> s.Condition:
        """Parse an absolute value on one side of a comparison, as in |i - j| <= 1 or k = |i - j|."""
        cursor = self.cursor
        if cursor.at("|"):
            number, order, limit = self._absolute(), self._order(), self.number_operand()
        else:
            limit, order, number = self.number_operand(), s.MIRRORED[self._order()], self._absolute()
        if not isinstance(limit, s.Constant | s.NumberVariable):  # Any other could be negative.
            raise cursor.peek().span.error("Compare an absolute value with one number or variable.")
        left, right = (number.left, number.right) if number.operator == "-" else (number, _ZERO)
        sides = tuple(s.Compare(order, side, limit) for side in (number, s.Arithmetic("-", right, left)))
        return s.And(sides) if order in ("<", "<=", "!=") else s.Or(sides)

    def _absolute(self) -> s.Arithmetic:
        self.cursor.expect("|")
        number = self.number()
        self.cursor.expect("|")
        if not isinstance(number, s.Arithmetic):
            raise self.cursor.expected("a difference between the bars, as in |i - j|,")
        return number

    def _order(self) -> s.Order:
        if not self.cursor.at(*_ORDERS):
            raise self.cursor.expected("a comparison, such as <= 1,")
        return cast("s.Order", self.cursor.next().text)

    def _said_of_number(self, number: s.Number) -> s.Condition:
        cursor = self.cursor
        if sign := cursor.take("in", "not in"):
            return _negated(self._among(number), sign == "not in")
        if sign := cursor.take("|", "divides", "∤"):
            return _negated(_divides(number, self.number()), sign == "∤")
        if sign := cursor.take("≡", "≢"):
            return _negated(self._congruence(number, self.number(before_modulus=True)), sign == "≢")
        if cursor.at(*_ORDERS):
            return self._chain(number)
        cursor.take("is")
        is_negated = bool(cursor.take("not"))
        return _negated(self._property(number), is_negated)

    def _property(self, number: s.Number) -> s.Condition:
        cursor = self.cursor
        for name in "even", "odd", "prime":
            if cursor.take(name):
                return s.HasProperty(number, name)
        if cursor.take("multiple of"):
            return _divides(self.number(), number)
        if sign := cursor.take(*_EXPONENTS, "power of"):
            taken = {token.text for token in cursor.tokens}
            fresh = s.NumberVariable(next(n for i in range(len(taken) + 1) if (n := f"k_{i}") not in taken))
            operands = (fresh, _EXPONENTS[sign]) if sign in _EXPONENTS else (self.number_operand(), fresh)
            return s.ForSome((fresh.name,), s.Compare("=", number, s.Arithmetic("^", *operands)))
        raise cursor.expected("a comparison, such as >= 0 or “is even”,")

    def _among(self, number: s.Number) -> s.Condition:
        cursor, token = self.cursor, self.cursor.peek()
        if names_numbers(token):
            cursor.next()
            if cursor.take("+") or (
                cursor.at("^") and cursor.at("+", ahead=1) and cursor.take("^") and cursor.next()
            ):
                return s.Compare(">=", number, s.Constant(1))
            if token.text in "ℤZ":
                raise token.span.error("Variables here are never negative. Write >= 0 or >= 1.")
            if cursor.take("_") and cursor.next().text != "0":
                raise token.span.error("Write >= 0 or >= 1 for this set of numbers.")
            return s.Compare(">=", number, _ZERO)
        cursor.expect("{", "ℕ or a list of numbers, as in {1, 2},")
        options = [self.number()]
        while cursor.take(","):
            options.append(self.number())
        cursor.expect("}")
        return s.Or(tuple(s.Compare("=", number, option) for option in options))

    def _chain(self, first: s.Number) -> s.Condition:
        cursor, groups, orders = self.cursor, [[first]], list[s.Order]()
        while sign := cursor.take(*_ORDERS):
            start, number = cursor.position, self.number()
            if sign in ("=", "!=") and not orders and (modular := self._modular(first, number, start)):
                return _negated(modular, sign == "!=")
            groups.append([number, *self._more_names(first, number)])
            orders.append(cast("s.Order", sign))
        if orders.count("!=") > 1:
            raise cursor.since(start).error("A chain of ≠ can be read in two ways. Compare each pair.")
        links = zip(orders, pairwise(groups), strict=True)
        return s.all_of(s.Compare(o, a, b) for o, (left, right) in links for a in left for b in right)

    def _more_names(self, first: s.Number, number: s.Number) -> list[s.Number]:
        """Parse the other names of 0 <= i, j. In 0 <= i, j <= 5 it is not clear what is meant."""
        cursor, names = self.cursor, list[s.Number]()
        if not isinstance(first, s.Constant) or not isinstance(number, s.NumberVariable):
            return names
        ahead = 0
        while cursor.at(",", ahead=ahead) and cursor.peek(ahead + 1).kind == "letter":
            ahead += 2
        is_only_comparison = cursor.tokens[cursor.position - 3].kind == "digit"
        is_bounded = cursor.at("<", "<=", ahead=ahead) and cursor.peek(ahead + 1).kind == "digit"
        if ahead and is_only_comparison and is_bounded:
            raise cursor.peek().span.error(
                "It is not clear which bounds each name has. Use “and” between them."
            )
        while ahead and cursor.at("}", ")", "and", ahead=ahead) and cursor.take(","):
            names.append(self.number_operand())
            ahead -= 2
        return names

    def _modular(self, left: s.Number, right: s.Number, start: int) -> s.Condition | None:
        """Read n = 1 (mod 3) and n = 1 mod 3 as congruences."""
        cursor = self.cursor
        if cursor.at("(") and cursor.at("mod", ahead=1):
            return self._congruence(left, right)
        if not is_remainder(right) or is_remainder(left) or cursor.tokens[cursor.position - 1].text == ")":
            return None
        assert isinstance(right, s.Arithmetic)
        if isinstance(right.left, s.Constant):
            return _congruent(left, right.left, right.right)
        if isinstance(left, s.Constant):
            return None
        raise cursor.since(start).error(
            "This could be a remainder or a congruence. Write i = (j mod 3), or i ≡ j (mod 3)."
        )

    def _congruence(self, left: s.Number, right: s.Number) -> s.Condition:
        is_bracketed = self.cursor.take("(")
        self.cursor.expect("mod", "a modulus, as in (mod 3),")
        modulus = self.number()
        if is_bracketed:
            self.cursor.expect(")")
        return _congruent(left, right, modulus)


def _congruent(left: s.Number, right: s.Number, modulus: s.Number) -> s.Condition:
    is_reduced = (
        isinstance(right, s.Constant) and isinstance(modulus, s.Constant) and right.value < modulus.value
    )
    remainder = right if is_reduced else s.Arithmetic("mod", right, modulus)
    return s.Compare("=", s.Arithmetic("mod", left, modulus), remainder)


def _divides(divisor: s.Number, number: s.Number) -> s.Condition:
    return s.Compare("=", s.Arithmetic("mod", number, divisor), _ZERO)


def _negated(condition: s.Condition, is_negated: bool) -> s.Condition:
    return s.Not(condition) if is_negated else condition
