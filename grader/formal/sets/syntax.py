"""The syntax tree of a set, as frozen values.

Number variables range over 0, 1, 2, … and word variables over the words of the alphabet.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal, TypeAlias

from grader.formal.grammar import Terminal, Word


@dataclass(frozen=True)
class Syntax:
    """Any node of the tree."""

    @cached_property
    def children(self) -> tuple["Syntax", ...]:
        values = (getattr(self, field.name) for field in fields(self))
        items = (item for value in values for item in (value if isinstance(value, tuple) else (value,)))
        return tuple(item for item in items if isinstance(item, Syntax))

    @cached_property
    def variables(self) -> dict[str, "NumberVariable | WordVariable"]:
        """The free variables by name, in order of appearance. A set has none."""
        if isinstance(self, NumberVariable | WordVariable):
            return {self.name: self}
        if isinstance(self, Builder):
            return {}
        bound = self.names if isinstance(self, ForSome | ForEvery) else ()
        return {n: v for child in self.children for n, v in child.variables.items() if n not in bound}

    def walk(self) -> Iterator["Syntax"]:
        """Yield this node and all below it, in preorder."""
        yield self
        for child in self.children:
            yield from child.walk()


# Numbers


@dataclass(frozen=True)
class Constant(Syntax):
    value: int


@dataclass(frozen=True)
class NumberVariable(Syntax):
    name: str


@dataclass(frozen=True)
class Arithmetic(Syntax):
    """Subtraction can go below zero, division is exact and by a constant, and n mod 0 is n."""

    operator: Literal["+", "-", "*", "/", "^", "mod"]
    left: "Number"
    right: "Number"


@dataclass(frozen=True)
class Factorial(Syntax):
    operand: "Number"


@dataclass(frozen=True)
class Length(Syntax):
    word: "Pattern"


@dataclass(frozen=True)
class Occurrences(Syntax):
    """How often `factor` occurs in the word. Occurrences may overlap."""

    factor: Word
    word: "Pattern"


@dataclass(frozen=True)
class Numeral(Syntax):
    """The number that the word's digits spell. The empty word spells 0."""

    base: int
    word: "Pattern"


Number: TypeAlias = Constant | NumberVariable | Arithmetic | Factorial | Length | Occurrences | Numeral


# Patterns: words with variables in them


@dataclass(frozen=True)
class Letters(Syntax):
    word: Word


@dataclass(frozen=True)
class WordVariable(Syntax):
    name: str
    is_reversed: bool = False


@dataclass(frozen=True)
class Repeat(Syntax):
    """A power, such as (ab)^n. There is no such word if the exponent is negative or a fraction."""

    base: "Pattern"
    exponent: Number


@dataclass(frozen=True)
class AnyOf(Syntax):
    """Any word of a set, such as b* in a^n b* c^n. It never shares the base of a power with a variable."""

    language: "SetExpression"


Piece: TypeAlias = Letters | WordVariable | Repeat | AnyOf


@dataclass(frozen=True)
class Pattern(Syntax):
    pieces: tuple[Piece, ...]

    @classmethod
    def of(cls, pieces: Iterable[Piece]) -> "Pattern":
        """Build a pattern in which neighbouring letters are joined."""
        joined: list[Piece] = []
        for piece in pieces:
            if isinstance(piece, Letters) and joined and isinstance(joined[-1], Letters):
                joined[-1] = Letters(joined[-1].word + piece.word)
            elif piece != Letters(()):
                joined.append(piece)
        return cls(tuple(joined))

    @cached_property
    def word(self) -> Word | None:
        """The word, if the pattern is only letters."""
        match self.pieces:
            case ():
                return ()
            case (Letters(word),):
                return word
        return None

    @cached_property
    def name(self) -> str | None:
        """The variable's name, if the pattern is only a variable."""
        match self.pieces:
            case (WordVariable(name, False),):
                return name
        return None

    @cached_property
    def has_choice(self) -> bool:
        """Whether it stands for several words even when its variables have values."""
        return any(
            isinstance(piece, AnyOf) or (isinstance(piece, Repeat) and piece.base.has_choice)
            for piece in self.pieces
        )

    def reversed(self) -> "Pattern":
        return Pattern(tuple(_reversed(piece) for piece in self.pieces[::-1]))


def _reversed(piece: Piece) -> Piece:
    match piece:
        case Letters(word):
            return Letters(word[::-1])
        case WordVariable(name, is_reversed):
            return WordVariable(name, not is_reversed)
        case Repeat(base, exponent):
            return Repeat(base.reversed(), exponent)
        case AnyOf(language):
            return AnyOf(Reversal(language))


# Conditions

Order: TypeAlias = Literal["=", "!=", "<", "<=", ">", ">="]
MIRRORED: dict[Order, Order] = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
"""The order that says the same with the sides swapped."""
WordRelation: TypeAlias = Literal["=", "contains", "starts with", "ends with"]
Part: TypeAlias = Literal["prefix", "suffix", "substring"]


@dataclass(frozen=True)
class Compare(Syntax):
    order: Order
    left: Number
    right: Number


@dataclass(frozen=True)
class HasProperty(Syntax):
    number: Number
    name: Literal["even", "odd", "prime"]


@dataclass(frozen=True)
class Relate(Syntax):
    """Two words are related. Only `right` may have a choice."""

    relation: WordRelation
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class IsIn(Syntax):
    word: Pattern
    language: "SetExpression"


@dataclass(frozen=True)
class Not(Syntax):
    condition: "Condition"


@dataclass(frozen=True)
class And(Syntax):
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class Or(Syntax):
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class ForSome(Syntax):
    names: tuple[str, ...]
    condition: "Condition"


@dataclass(frozen=True)
class ForEvery(Syntax):
    """The condition holds with `name` standing for each such part of the word, ε and the whole included."""

    part: Part
    name: str
    word: Pattern
    condition: "Condition"

    @property
    def names(self) -> tuple[str]:
        return (self.name,)


Condition: TypeAlias = Compare | HasProperty | Relate | IsIn | Not | And | Or | ForSome | ForEvery
ALWAYS = And(())


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    if isinstance(condition, And):
        return tuple(part for inner in condition.conditions for part in conjuncts(inner))
    return (condition,)


def all_of(conditions: Iterable[Condition]) -> Condition:
    parts = conjuncts(And(tuple(conditions)))
    return parts[0] if len(parts) == 1 else And(parts)


# Sets


@dataclass(frozen=True)
class Builder(Syntax):
    """{ pattern | condition }: the words that the pattern spells for some values that meet the condition."""

    pattern: Pattern
    condition: Condition = ALWAYS

    @property
    def is_about_whole_word(self) -> bool:
        """Whether it is { w | condition }, with no other free variable."""
        return bool(self.pattern.name) and self.condition.variables.keys() <= {self.pattern.name}


@dataclass(frozen=True)
class Finite(Syntax):
    words: tuple[Word, ...]

    @cached_property
    def letters(self) -> Word | None:
        """The symbols, if every word is one symbol."""
        return tuple(word[0] for word in self.words) if all(len(w) == 1 for w in self.words) else None


@dataclass(frozen=True)
class Combination(Syntax):
    operator: Literal["union", "intersection", "difference", "concatenation"]
    left: "SetExpression"
    right: "SetExpression"


@dataclass(frozen=True)
class Star(Syntax):
    operand: "SetExpression"
    at_least_once: bool = False


@dataclass(frozen=True)
class Complement(Syntax):
    operand: "SetExpression"


@dataclass(frozen=True)
class Reversal(Syntax):
    operand: "SetExpression"


SetExpression: TypeAlias = Builder | Finite | Combination | Star | Complement | Reversal
EVERY_WORD = Complement(Finite(()))


@dataclass(frozen=True)
class SetLanguage:
    """A set, and the alphabet over which its complements and word variables range."""

    expression: SetExpression
    alphabet: tuple[Terminal, ...]
    """In code-point order. It has every symbol that the expression can put into a word."""


def symbols_in(node: Syntax) -> set[Terminal]:
    found: set[Terminal] = set()
    for inner in node.walk():
        match inner:
            case Letters(word) | Occurrences(word):
                found.update(word)
            case Finite(words):
                found.update(*words)
    return found
