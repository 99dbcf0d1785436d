"""Splits the parts of a pushdown automaton's labels into symbols.

A character is a symbol. Whether Z0 is one, or e stands for ε, is settled from all the labels together.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.machines.pushdown.lines import QUOTED, LabelText
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings

MAX_LABEL_SYMBOLS = 100

_EMPTY_SIGNS = EMPTY_SIGNS + "∈€"
_EMPTY_WORDS = re.compile(
    r"(?i)[\\/&]?(?:(?:var)?eps(?:ilon)?|lamb?da|empty(?: ?(?:string|word))?|null|nil|none|nothing);?"
    r"""|\\[el]|''|\"\""""
)
# Some people write these for ε, and others use them as symbols.
_DOUBTFUL = ("e", "E", "_", "-", "∅", "Ø", "&", "^", "~", "!", "?")
# These are hardly ever symbols, so they are doubtful even beside a real ε.
_ALWAYS_DOUBTFUL = ("e", "∅", "Ø")


class _Piece(NamedTuple):
    text: str
    is_bare: bool
    """Whether it is one character with no quotation marks, which may yet join the next or stand for ε."""
    start: int


class Symbols:
    """`known` are symbols that may be longer than a character. In a JFLAP file no others are."""

    def __init__(
        self,
        labels: Sequence[LabelText],
        alphabet: Collection[Terminal],
        known: Collection[str],
        is_typed: bool,
    ) -> None:
        self.warnings = Warnings()
        self._alphabet, self._is_typed = alphabet, is_typed
        longer = sorted((name for name in (*alphabet, *known) if len(name) > 1), key=lambda n: (-len(n), n))
        self._longer = "|".join(map(re.escape, longer)) or "(?!)"
        self._pops = {label.pop.text for label in labels}
        self._stacks = {part.text for label in labels for part in label[1:]}
        self._reads = {label.read.text for label in labels}
        self._has_empty = any(self._is_empty(text) for text in self._reads | self._stacks)
        self._own_digits = {*alphabet, *(d for text in self._stacks for d in re.findall(r"(?<!\w)\d", text))}
        self._all_stacks = "\n".join(sorted(self._stacks))
        self._split: dict[tuple[str, bool], tuple[str, ...]] = {}
        self._joins: dict[str, bool] = {}

    def of(self, part: Span, *, on_stack: bool) -> tuple[str, ...]:
        key = part.text, on_stack
        if key not in self._split:
            self._split[key] = () if self._means_nothing(part) else self._symbols(part, on_stack)
        return self._split[key]

    def _is_empty(self, text: str) -> bool:
        if text in self._alphabet:
            return False
        return not text or text in set(_EMPTY_SIGNS) or _EMPTY_WORDS.fullmatch(text) is not None

    def _means_nothing(self, part: Span) -> bool:
        text = part.text
        if re.fullmatch(QUOTED, text) and self._is_empty(text[1:-1]):
            text = text[1:-1]
        if self._is_empty(text):
            if text.isascii() and text.isalpha() and all(letter in self._alphabet for letter in text):
                raise part.error(
                    f"{part.shown} could be ε or a word. Write ε, or spaces between the symbols."
                )
        elif not self._is_doubtful(text):
            return False
        elif text != "e" or text not in self._reads:
            how = f'write ε, and for a symbol "{text}"' if self._is_typed else "leave the field empty"
            raise part.error(f"{part.shown} could be a symbol or stand for ε. For nothing, {how}.")
        if text == "e" or (text and not self._is_typed and text not in "ελ"):
            aside = "" if self._is_typed else " JFLAP takes it for symbols, so leave the field empty there."
            self.warnings.add("spelled-empty-word", f"{part.shown} was read as ε.{aside}", part)
        return True

    def _is_doubtful(self, text: str) -> bool:
        """Whether a sign is used as ε would be: it is read though no terminal, or nothing else is ε."""
        if text in self._alphabet:
            return False
        if text in _DOUBTFUL:
            is_suspect = text in self._reads or not self._has_empty or text in _ALWAYS_DOUBTFUL
        else:  # With nothing for ε, a stack could never shrink.
            is_foreign = bool(self._alphabet) and set(text).isdisjoint(self._alphabet)
            is_suspect = is_foreign and not self._has_empty and text in self._reads and text in self._stacks
        return is_suspect and not any(
            text in other and not self._is_empty(other) for other in self._stacks - {text}
        )

    def _symbols(self, part: Span, on_stack: bool) -> tuple[str, ...]:
        pieces = list(self._pieces(part, on_stack))
        if len(pieces) > MAX_LABEL_SYMBOLS:
            raise part.error(
                f"This is too long: the limit is {MAX_LABEL_SYMBOLS} symbols in a part of a label."
            )
        bare = [" "] * len(part.text)
        for piece in pieces:
            if len(piece.text) > MAX_NAME_LENGTH:
                raise part.error(NAME_TOO_LONG)
            if piece.is_bare and piece.text not in self._alphabet:
                if piece.text in _EMPTY_SIGNS:
                    raise part.error(
                        f"{part.shown} has ε among other symbols. Write ε alone, or leave it out."
                    )
                if self._is_typed and piece.text in "\\\"'{}":
                    raise part.error(
                        f"{part.shown} cannot be read. Put a symbol like this in quotation marks."
                    )
            bare[piece.start] = piece.text if piece.is_bare else " "
        self._refuse_words("".join(bare), part)
        return tuple(piece.text for piece in pieces)

    def _refuse_words(self, bare: str, part: Span) -> None:
        """Refuse the likes of "push A" and "epsilom", whose letters are not the automaton's symbols."""
        for word in re.findall(r"[A-Za-z][a-z]{2,}", bare):
            if len({c for c in word if c not in self._alphabet and c not in self._pops}) > 1:
                longer = ", and quotation marks around a longer name" if self._is_typed else ""
                raise part.error(
                    f"{part.shown} would be read letter by letter. Write ε for nothing, one character for "
                    f"each symbol{longer}."
                )

    def _pieces(self, part: Span, on_stack: bool) -> Iterator[_Piece]:
        text, at = part.text, 0
        named = rf"{QUOTED}|[^\W_]_(?:\{{\w+\}}|\w)'*|[A-Z]\d?'+" if self._is_typed else "(?!)"
        if self._is_typed and "<" not in self._alphabet:
            named += r"|<\w[\w -]*>"
        token = re.compile(rf" *(?:(?P<named>{named})|(?P<known>{self._longer})|(?P<bare>\S))")
        while match := token.match(text, at):
            start, at = match.start(match.lastgroup or 0), match.end()
            if match["bare"] and on_stack and self._is_typed:
                at = self._end_of_index(part, start)
            found = text[start:at]
            if found in ('""', "''") and match["named"]:
                continue
            yield _Piece(_name(found) if match["named"] else found, len(found) == 1, start)

    def _end_of_index(self, part: Span, start: int) -> int:
        """Where the symbol at `start` ends: after the digits that follow, if they are an index as in Z0."""
        indexed = re.match(r"[A-Za-z]\d+", part.text[start:])
        if not indexed or indexed[0][0] in self._alphabet:
            return start + 1
        name = indexed[0][:2]
        for digit in indexed[0][2:]:
            if digit in self._own_digits:
                break
            name += digit
        if name not in self._joins:
            is_popped = any(pop.startswith(name) for pop in self._pops)
            stands_alone = re.search(rf"{name[0]}(?![\d_])", self._all_stacks)
            if name in self._pops and stands_alone and name[1] in self._own_digits:
                raise part.error(
                    f"{name} could be one symbol or two. Write {name[0]}_{name[1]} for one, "
                    f"and {name[0]} {name[1]} for two."
                )
            self._joins[name] = not stands_alone or (is_popped and name[1] not in self._own_digits)
        return start + (len(name) if self._joins[name] else 1)


def _name(written: str) -> str:
    """Drop quotation marks and angle brackets. Z_0 and Z_{0} are Z0."""
    if written[0] in "\"'<":
        return written[1:-1]
    return re.sub(r"_(?=\d)", "", re.sub("[{}]", "", written))
