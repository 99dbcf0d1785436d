"""Reads a pumping argument. Every statement must be understood, since any could change the meaning."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from grader.formal.pumping.arguments import Argument, Lemma, Pattern
from grader.notation.errors import NotationError
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.titles import is_prose, without_title
from grader.notation.pumping.asides import without_asides
from grader.notation.pumping.cleaning import cleaned
from grader.notation.pumping.counts import read_counts
from grader.notation.pumping.meanings import Meanings
from grader.notation.pumping.statements import NOT_YOURS, SHAPE, Statement, statements_of
from grader.notation.pumping.words import read_pattern
from grader.notation.warnings import ReadingWarning

_WORDS = "wszxuωWS"
_TERSE = re.compile(r"\^|^(?:up|down)$")  # what a word or a count with no label can look like
_SENTENCE = re.compile(r"(?i)(?:then|so|thus|hence|since|because|but|this|the|now|we)\b")


class ArgumentReading(NamedTuple):
    argument: Argument
    word_line: int
    count_line: int
    warnings: list[ReadingWarning]


def read_argument(text: str, symbols: Collection[str], lemma: Lemma) -> ArgumentReading:
    alphabet = Alphabet.of(symbols)
    statements = _statements(without_title(text, symbols), alphabet)
    for label, _, value, whole in statements:
        is_terse = _TERSE.search(value.text) and not _SENTENCE.match(value.text)
        if not label and is_prose(value.text, alphabet.characters) and not is_terse:
            raise whole.error(f"{whole.shown} is not part of an argument. {SHAPE}")
    word, counts, others = _sorted(statements)
    meanings = Meanings(lemma, others)
    pattern = read_pattern(word.value, alphabet, meanings.of)
    if not counts:
        # With "k = 2" and no use of k, that is the count.
        counts = [meanings.definitions.pop(name) for name in meanings.unused() if name in "jklmnt"][:1]
    if not counts:
        raise NotationError("Say how to pump, on a line such as “pump: 2”.", statements[-1].whole.line)
    argument = Argument(pattern, read_counts(counts, meanings.of), meanings.first_p())
    if unused := meanings.unused():
        idle = meanings.definitions[unused[0]].whole
        raise idle.error(f"Neither the word nor a count uses {unused[0]}. {SHAPE}")
    return ArgumentReading(argument, word.whole.line, counts[0].whole.line, meanings.warnings())


def read_word_in_p(text: str, symbols: Collection[str]) -> Pattern:
    """Read a word alone."""
    alphabet = Alphabet.of(symbols)
    word, counts, others = _sorted(_statements(text, alphabet))
    if counts:
        raise counts[0].whole.error("Give only the word. You pump it once it has been split.")
    return read_pattern(word.value, alphabet, Meanings("regular", others).of)


def _statements(text: str, alphabet: Alphabet) -> list[Statement]:
    plain = without_asides(cleaned(text, alphabet))
    if alphabet.excludes("_"):  # Some books call the pumping length n₀.
        plain = plain.sub(r"(?<=[np])(?:_0|_\{0\}|₀)", "")
    if alphabet.excludes("⌈⌊"):
        plain = plain.sub(r"⌈|\\lceil", "(ceil(").sub(r"⌊|\\lfloor", "(floor(")
        plain = plain.sub(r"[⌉⌋]|\\r(?:ceil|floor)", "))")
    return list(statements_of(plain, alphabet))


def _sorted(statements: Sequence[Statement]) -> tuple[Statement, list[Statement], list[Statement]]:
    """The statement of the word, those of the counts, and the others."""
    words: list[Statement] = []
    counts, others = [], []
    for statement in statements:
        label, name, _, whole = statement
        if label == "named" and (name in "vy" or (name in "uxz" and words)):
            raise whole.error(NOT_YOURS.format("the split"))
        if label == "word" or (label == "named" and name in _WORDS) or not (label or words):
            words.append(statement)
        elif label in ("pump", "") or (label == "named" and name in "iI"):
            counts.append(statement)
        else:
            others.append(statement)
    if not words:
        raise NotationError(f"There is no word. {SHAPE}", statements[0].whole.line if statements else 1)
    if len(words) > 1:
        raise words[1].whole.error("This is a second word. An argument has one word for each p.")
    if not words[0].value.text:
        raise words[0].whole.error("The word is missing. Write it in terms of p, as in a^p b^p.")
    return words[0], counts, others
