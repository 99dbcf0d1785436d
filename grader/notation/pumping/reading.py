"""Reads a pumping argument. Every statement must be understood, since any could change the meaning."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from grader.formal.pumping.amounts import Amount, Operation
from grader.formal.pumping.arguments import FIRST_P, LARGEST_FIRST_P, Argument, Lemma, Pattern
from grader.notation.errors import NotationError
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.markup.titles import is_prose, without_title
from grader.notation.pumping.amounts import read_amount
from grader.notation.pumping.cleaning import cleaned
from grader.notation.pumping.statements import Statement, statements_of
from grader.notation.pumping.words import read_pattern
from grader.notation.warnings import ReadingWarning

MOST_COUNTS = 8
_MOST_USES = 24  # of defined names, which may use each other

_PUMPING_LENGTHS = "pnmkPNMK"
_WORDS = "wszxWS"
_REST = Operation("-", ("word", "pumped"))
_LENGTHS: dict[Lemma, dict[str, Amount]] = {
    "regular": {"y": "pumped", "v": "pumped", "xz": _REST, "w": "word", "s": "word", "xyz": "word"},
    "context-free": {"vy": "pumped", "uxz": _REST, "w": "word", "s": "word", "uvxyz": "word"},
}
# A pumped word in place of its count: xy^2z, uv^0xy^0z, and the same with other textbooks' letters.
_PUMPED_WORD = re.compile(
    r"(?:x ?y ?\^(?P<a>.+?) ?z|u ?v ?\^(?P<b>.+?) ?(?:w|x ?y ?\^(?P=b) ?z|w ?x ?\^(?P=b) ?y))"
)
_SPELLED_COUNTS = {"xz": 0, "uxz": 0, "xyyz": 2, "uvvxyyz": 2, "down": 0}
_TERSE = re.compile(r"\^|^(?:up|down)$")  # what a word or a count with no label can look like
_NOT_YOURS = "We choose {}, so your argument must work for every choice. Leave this out."
_SHAPE = "Write two lines, such as “word: a^p b^p” and “pump: 2”."


class ArgumentReading(NamedTuple):
    argument: Argument
    word_line: int
    count_line: int
    warnings: list[ReadingWarning]


def read_argument(text: str, symbols: Collection[str], lemma: Lemma) -> ArgumentReading:
    alphabet = Alphabet.of(symbols)
    statements = list(statements_of(cleaned(without_title(text, symbols), alphabet), alphabet))
    for label, _, value, whole in statements:
        if not label and is_prose(value.text, alphabet.characters) and not _TERSE.search(value.text):
            raise whole.error(f"{whole.shown} is not part of an argument. {_SHAPE}")
    word, counts, others = _sorted(statements)
    names = _Names(lemma, others)
    pattern = read_pattern(word.value, alphabet, names.meaning)
    if not counts:
        # With "k = 2" and no use of k, that is the count.
        counts = [names.definitions.pop(name) for name in names.unused() if name in "jklmnt"][:1]
    if not counts:
        raise NotationError("Say how to pump, on a line such as “pump: 2”.", statements[-1].whole.line)
    argument = Argument(pattern, _read_counts(counts, names), names.first_p())
    if unused := names.unused():
        idle = names.definitions[unused[0]].whole
        raise idle.error(f"Neither the word nor a count uses {unused[0]}. {_SHAPE}")
    return ArgumentReading(argument, word.whole.line, counts[0].whole.line, names.warnings())


def read_word_in_p(text: str, symbols: Collection[str]) -> Pattern:
    """Read a word alone."""
    alphabet = Alphabet.of(symbols)
    word, counts, others = _sorted(list(statements_of(cleaned(text, alphabet), alphabet)))
    if counts:
        raise counts[0].whole.error("Give only the word. You pump it once it has been split.")
    return read_pattern(word.value, alphabet, _Names("regular", others).meaning)


def _sorted(statements: Sequence[Statement]) -> tuple[Statement, list[Statement], list[Statement]]:
    """The statement of the word, those of the counts, and the others."""
    words: list[Statement] = []
    counts, others = [], []
    for statement in statements:
        label, name, _, whole = statement
        if label == "named" and (name in "uvy" or (name in "xz" and words)):
            raise whole.error(_NOT_YOURS.format("the split"))
        if label == "word" or (label == "named" and name in _WORDS) or not (label or words):
            words.append(statement)
        elif label in ("pump", "") or (label == "named" and name in "iI"):
            counts.append(statement)
        else:
            others.append(statement)
    if not words:
        raise NotationError(f"There is no word. {_SHAPE}", statements[0].whole.line if statements else 1)
    if len(words) > 1:
        raise words[1].whole.error("This is a second word. An argument has one word for each p.")
    if not words[0].value.text:
        raise words[0].whole.error("The word is missing. Write it in terms of p, as in a^p b^p.")
    return words[0], counts, others


def _read_counts(statements: Sequence[Statement], names: "_Names") -> tuple[Amount, ...]:
    counts: list[Amount] = []
    pumps_up = False
    for statement in statements:
        value = statement.value.sub(
            r"(?i)^(?:with|by|to|for|using) |\bi *[=∈] *| times$|(?<=,) (?:or|and) ", ""
        )
        value = value.unwrapped(r"^[{\[]([^{}]*)[}\]]$").sub(r"\| ?v ?\| ?\+ ?\| ?y ?\|", "(|vy|)")
        for item in (part.strip() for part in value.split(r"[,;]| or | and ")) if value.text else ():
            if item.text.lower() == "up":
                pumps_up = True
            elif (spelled := _SPELLED_COUNTS.get(item.text.lower().replace(" ", ""))) is not None:
                counts.append(spelled)
            elif pumped := _PUMPED_WORD.fullmatch(item.text):
                start, end = pumped.span("a" if pumped["a"] else "b")
                counts.append(read_amount(item[start:end], names.meaning))
            else:
                counts.append(read_amount(item, names.meaning))
    if pumps_up and set(counts) <= {0, 1}:  # In "pump up, with i = 3" the 3 says how far.
        counts.append(2)
    distinct = tuple(dict.fromkeys(counts))
    if not distinct:
        raise statements[0].whole.error("The count is missing. Write a number, as in “pump: 2”.")
    if len(distinct) > MOST_COUNTS:
        raise statements[0].whole.error(f"There are too many counts: the limit is {MOST_COUNTS}.")
    return distinct


class _Names:
    """What the letters in an argument stand for. The one letter with no definition is the pumping length."""

    def __init__(self, lemma: Lemma, statements: Sequence[Statement]) -> None:
        self._lemma = lemma
        self._bounds = [s for s in statements if s.label in ("at least", "above")]
        self._pumping_length: tuple[str, int] | None = None  # the letter, and the line of its first use
        self._used: list[str] = []
        self.definitions: dict[str, Statement] = {}
        for statement in statements:
            label, name, value, whole = statement
            if label == "pumping length":
                if value.text:
                    raise value.error(f"{value.shown} is not part of an argument. {_SHAPE}")
                self._pumping_length = name, whole.line
            elif label == "named":
                if name in self.definitions:
                    raise whole.error(f"{name} is defined twice.")
                self.definitions[name] = statement
        if (own := self.definitions.get("p")) and "prime" not in own.value.text:
            raise own.whole.error(_NOT_YOURS.format("the pumping length p"))

    def meaning(self, token: Span) -> Amount:
        name = token.text
        if name.startswith("|"):
            if length := _LENGTHS[self._lemma].get(name.strip("| ")):
                return length
            pumped = "|y|" if self._lemma == "regular" else "|vy|"
            raise token.error(f"A count may use p, |w| and {pumped}, but not {token.shown}.")
        if name in self.definitions:
            self._used.append(name)
            if len(self._used) > _MOST_USES:
                raise token.error(f"{name} is defined in terms of itself, or is used too often.")
            return read_amount(self.definitions[name].value, self.meaning)
        if self._pumping_length is None and name in _PUMPING_LENGTHS:
            self._pumping_length = name, token.line
        if self._pumping_length is None or self._pumping_length[0] != name:
            letter = self._pumping_length[0] if self._pumping_length else "p"
            raise token.error(
                f"{token.shown} has no value. Use only the pumping length {letter}, "
                f"or define it on a line such as “{name} = {letter} + 1”."
            )
        return "p"

    def unused(self) -> list[str]:
        return [name for name in self.definitions if name not in self._used]

    def first_p(self) -> int:
        """Where play starts, after any statement such as "assume p >= 5"."""
        first = FIRST_P
        for label, name, value, whole in self._bounds:
            if name != (self._pumping_length or "p")[0] or not re.fullmatch("[0-9]{1,9}", value.text):
                raise whole.error("Only the pumping length can have a bound, as in “assume p >= 5”.")
            first = max(first, int(value.text) + (label == "above"))
            if first > LARGEST_FIRST_P:
                raise value.error(
                    f"The limit for this is {LARGEST_FIRST_P}. Add to the word's exponents instead."
                )
        return first

    def warnings(self) -> list[ReadingWarning]:
        name, line = self._pumping_length or ("p", 0)
        message = f"{name} is read as the pumping length, which we call p."
        return [] if name == "p" else [ReadingWarning("pumping-length-renamed", message, line)]
