"""Writes a set as plain text that reads back, or as LaTeX. Brackets show how it was understood."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import cast

from grader.formal.grammar import Word
from grader.formal.sets import syntax as s

_PLAIN = {"<=": "≤", ">=": "≥", "!=": "≠", "in": "∈", "not in": "∉", "*": "·"}
_PLAIN |= {"union": "∪", "intersection": "∩", "difference": "∖"}
_LATEX = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne", "in": r"\in", "not in": r"\notin", "*": r"\cdot"}
_LATEX |= {"union": r"\cup", "intersection": r"\cap", "difference": r"\setminus", "mod": r"\bmod"}
_LATEX |= {"{": r"\{", "}": r"\}", "|": r"\mid", "#": r"\#", "ε": r"\varepsilon", "∅": r"\emptyset"}
_LATEX |= {"...": r"\ldots"}
_BINDING = {"+": 1, "-": 1, "mod": 2, "*": 3, "/": 3, "^": 4}
_TIGHTEST = 5
_SHORTEST_RUN = 10


def write_set(language: s.SetLanguage) -> str:
    """Write the set, and its alphabet too if the set depends on symbols that it does not show."""
    writer = _Writer(is_latex=False)
    return writer.set(language.expression) + writer.alphabet(language)


def latex_of_set(language: s.SetLanguage) -> str:
    writer = _Writer(is_latex=True)
    return writer.set(language.expression) + writer.alphabet(language)


def write_part(node: s.Syntax) -> str:
    """Write any part of a set as plain text."""
    writer = _Writer(is_latex=False)
    if isinstance(node, s.Pattern | s.Piece):
        return writer.pattern(node if isinstance(node, s.Pattern) else s.Pattern((node,)))
    if isinstance(node, s.SetExpression):
        return writer.set(node)
    return writer.number(node) if isinstance(node, s.Number) else writer.condition(cast("s.Condition", node))


class _Writer:
    def __init__(self, *, is_latex: bool) -> None:
        self._is_latex = is_latex
        self._space = r"\," if is_latex else " "

    def _sign(self, name: str) -> str:
        return (_LATEX if self._is_latex else _PLAIN).get(name, name)

    def _words(self, text: str) -> str:
        return rf"\text{{{text}}}" if self._is_latex else text

    def _braced(self, inside: str) -> str:
        return f"{self._sign('{')}{inside}{self._sign('}')}"

    def _raised(self, text: str) -> str:
        return f"^{{{text}}}" if self._is_latex else f"^{text}" if len(text) == 1 else f"^({text})"

    def alphabet(self, language: s.SetLanguage) -> str:
        has_domains = all(
            any(isinstance(c, s.IsIn) and c.word.name == name for c in s.conjuncts(node.condition))
            for node in language.expression.walk()
            if isinstance(node, s.Builder)
            for name, variable in (node.pattern.variables | node.condition.variables).items()
            if isinstance(variable, s.WordVariable)
        )
        has_complement = any(isinstance(node, s.Complement) for node in language.expression.walk())
        if (has_domains and not has_complement) or not language.alphabet:
            return ""
        return self._words(" over ") + self.set(s.Finite(tuple((x,) for x in language.alphabet)))

    def _letters(self, word: Word) -> str:
        if not word:
            return self._sign("ε") + " " * self._is_latex
        is_bare = [re.fullmatch("[A-TV-Za-z0-9]", symbol) for symbol in word]
        if self._is_latex:
            return "".join(
                rf"\mathtt{{{x}}}" if bare else _latex_symbol(x)
                for x, bare in zip(word, is_bare, strict=True)
            )
        parts = [
            x if bare else f'"{x}"' if "'" in x else f"'{x}'" for x, bare in zip(word, is_bare, strict=True)
        ]
        # Letters that run together could spell a keyword.
        return ("" if all(is_bare) and set(word) <= set("abc0123456789") else " ").join(parts)

    def set(self, expression: s.SetExpression, *, is_operand: bool = False) -> str:
        match expression:
            case s.Finite(words):
                return self._braced(", ".join(self._items(words))) if words else self._sign("∅")
            case s.Builder():
                return self._builder(expression)
            case s.Star(operand, at_least_once):
                star = self._raised("+" if at_least_once else "*")
                return self._base(operand) + star.replace("^*", "*")
            case s.Reversal(operand):
                return self._base(operand) + self._raised("R")
            case s.Complement(operand):
                text = self._words("complement ") + self.set(operand, is_operand=True)
            case s.Combination("union") if words := _single_words(expression):
                return self.set(s.Finite(words))
            case s.Combination(operator):
                between = self._space if operator == "concatenation" else f" {self._sign(operator)} "
                text = between.join(self._operand(part, operator) for part in _operands(expression))
        return f"({text})" if is_operand else text

    def _items(self, words: tuple[Word, ...]) -> Iterator[str]:
        """Write the words of a list. A long run of symbols becomes a, ..., z."""

        def run_of(item: tuple[int, Word]) -> object:
            index, word = item
            is_plain = len(word) == 1 and re.fullmatch("[A-Za-z0-9]", word[0])
            return ord(word[0]) - index if is_plain else word

        for _, group in groupby(enumerate(words), run_of):
            run = [self._letters(word) for _, word in group]
            yield from (run[0], self._sign("..."), run[-1]) if len(run) >= _SHORTEST_RUN else run

    def _operand(self, part: s.SetExpression, operator: str) -> str:
        if isinstance(part, s.Finite) and len(part.words) == 1 and operator == "concatenation":
            return self._letters(part.words[0])
        is_row = isinstance(part, s.Combination) and part.operator == "concatenation"
        return self.set(part, is_operand=not is_row)

    def _base(self, operand: s.SetExpression) -> str:
        if isinstance(operand, s.Finite) and len(operand.words) == 1:
            word = self._letters(operand.words[0])
            return word if len(operand.words[0]) == 1 else f"({word})"
        text = self.set(operand, is_operand=True)
        return f"({text})" if isinstance(operand, s.Star | s.Reversal) else text

    def _builder(self, builder: s.Builder) -> str:
        head, conditions = self.pattern(builder.pattern), s.conjuncts(builder.condition)
        first = conditions[0] if conditions else None
        if (
            isinstance(first, s.IsIn)
            and builder.pattern.name
            and first.word == builder.pattern
            and conditions[1:]
        ):
            head, conditions = self.condition(first), conditions[1:]
        if not conditions:
            conditions = tuple(
                s.Compare(">=", variable, s.Constant(0))
                for variable in builder.pattern.variables.values()
                if isinstance(variable, s.NumberVariable)
            )
        body = f" {self._sign('|')} {self._listed(conditions)}" if conditions else ""
        return self._braced(f"{self._space}{head}{body}{self._space}")

    def pattern(self, pattern: s.Pattern) -> str:
        return (" " if self._is_latex else self._space).join(
            map(self._piece, pattern.pieces)
        ) or self._letters(())

    def _piece(self, piece: s.Piece) -> str:
        match piece:
            case s.Letters(word):
                return self._letters(word)
            case s.WordVariable(name, is_reversed):
                return _name(name) + (self._raised("R") if is_reversed else "")
            case s.AnyOf(language):
                return self.set(language, is_operand=True)
            case s.Repeat(base, exponent):
                text = self.pattern(base)
                is_set = len(base.pieces) == 1 and isinstance(
                    getattr(base.pieces[0], "language", None), s.Finite
                )
                is_single = base.name or len(base.word or ()) == 1 or is_set
                power = self.number(exponent)
                return (text if is_single else f"({text})") + self._raised(power)

    def number(self, number: s.Number, binding: int = 0) -> str:
        match number:
            case s.Constant(value):
                return str(value)
            case s.NumberVariable(name):
                return _name(name)
            case s.Factorial(operand):
                text = f"{self.number(operand, _TIGHTEST)}!"
                return f"({text})" if binding == _TIGHTEST else text
            case s.Length(word):
                return f"|{self.pattern(word)}|"
            case s.Occurrences(factor, word):
                letters = self._letters(factor)
                index = f"_{{{letters}}}" if self._is_latex or len(factor) > 1 else letters
                return f"{self._sign('#')}{index}({self.pattern(word)})"
            case s.Numeral(base, word):
                return f"{self._words('bin' if base == 2 else 'dec')}({self.pattern(word)})"
        text = self._arithmetic(number)
        is_inner_remainder = number.operator == "mod" and binding
        return f"({text})" if _BINDING[number.operator] < binding or is_inner_remainder else text

    def _arithmetic(self, number: s.Arithmetic) -> str:
        operator, own = number.operator, _BINDING[number.operator]
        if operator == "^":
            return self.number(number.left, _TIGHTEST) + self._raised(self.number(number.right))
        left = self.number(number.left, own)
        right = self.number(number.right, _TIGHTEST if operator == "mod" else own + 1)
        if (
            operator == "*"
            and isinstance(number.left, s.Constant)
            and isinstance(number.right, s.NumberVariable)
        ):
            return left + right
        return f"{left} {self._sign(operator)} {right}"

    def _listed(self, conditions: tuple[s.Condition, ...]) -> str:
        """Join conditions with commas. Those that say the same of several variables become one."""
        parts = []
        for said, group in groupby(conditions, _said_of_variable):
            members = list(group)
            if said is None:
                parts += [self.condition(member, is_operand=len(conditions) > 1) for member in members]
            else:
                names = "".join(f"{_name(next(iter(member.variables)))}, " for member in members[:-1])
                parts.append(names + self.condition(members[-1]))
        return (r",\; " if self._is_latex else ", ").join(parts)

    def condition(self, condition: s.Condition, *, is_operand: bool = False) -> str:
        match condition:
            case s.Compare(order, left, right):
                is_doubtful = getattr(right, "operator", "") == "mod" != getattr(left, "operator", "")
                return f"{self.number(left)} {self._sign(order)} {self.number(right, int(is_doubtful))}"
            case s.HasProperty(number, name):
                return self.number(number) + self._words(f" is {name}")
            case s.IsIn(word, language) | s.Not(s.IsIn(word, language)):
                sign = self._sign("in" if isinstance(condition, s.IsIn) else "not in")
                return f"{self.pattern(word)} {sign} {self.set(language)}"
            case s.Relate() | s.Not(s.Relate()):
                return self._relation(condition)
            case s.Not(inner):
                return f"{self._words('not ')}({self.condition(inner)})"
            case s.And(parts) | s.Or(parts):
                joint = self._words(" and " if isinstance(condition, s.And) else " or ")
                text = joint.join(self.condition(part, is_operand=True) for part in parts) or "0 = 0"
            case s.ForSome(names, inner):
                names_text = ", ".join(map(_name, names))
                text = f"{self._words('for some ')}{names_text}: {self.condition(inner)}"
            case s.ForEvery(part, name, word, inner):
                text = f"{self._words(f'for every {part} ')}{_name(name)}{self._words(' of ')}"
                text += f"{self.pattern(word)}: {self.condition(inner)}"
        return f"({text})" if is_operand else text

    def _relation(self, condition: s.Relate | s.Not) -> str:
        inner = condition.condition if isinstance(condition, s.Not) else condition
        assert isinstance(inner, s.Relate)
        right = self.pattern(inner.right)
        if inner.relation == "=":
            between = f" {self._sign('=' if inner is condition else '!=')} "
        else:
            negated = "does not " + re.sub(r"s\b", "", inner.relation)
            between = self._words(f" {inner.relation if inner is condition else negated} ")
            right = f"({right})" if right.startswith("a ") else right
        return self.pattern(inner.left) + between + right


def _operands(combination: s.Combination) -> list[s.SetExpression]:
    left = combination.left
    is_chain = isinstance(left, s.Combination) and left.operator == combination.operator
    return [*(_operands(left) if isinstance(left, s.Combination) and is_chain else [left]), combination.right]


def _single_words(union: s.Combination) -> tuple[Word, ...]:
    """The words of a union such as (a + b), which reads better as a list. It is empty for any other."""
    parts = _operands(union)
    words = tuple(part.words[0] for part in parts if isinstance(part, s.Finite) and len(part.words) == 1)
    return words if len(words) == len(parts) else ()


def _said_of_variable(condition: s.Condition) -> object:
    match condition:
        case s.Compare(">=" | ">" as order, s.NumberVariable(), s.Constant() as least):
            return order, least
        case s.IsIn(word, language) if word.name:
            return language
    return None


def _name(name: str) -> str:
    letter, _, index = name.partition("_")
    return f"{letter}_{{{index}}}" if len(index) > 1 else name


def _latex_symbol(symbol: str) -> str:
    shown = "".join(
        c if c.isalnum() or c in "+-*/=()[]!?.,:;@" else f"\\{c}" if c in "#$%&_" else "" for c in symbol
    )
    if len(symbol) == 1 and shown:
        return rf"\mathtt{{{shown}}}"
    return "".join(rf"\unicode{{x{ord(c):X}}}" if not c.isalnum() else rf"\mathtt{{{c}}}" for c in symbol)
