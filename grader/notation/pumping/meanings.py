"""What the letters and lengths in an argument stand for."""

import re
from collections.abc import Sequence

from grader.formal.pumping.amounts import Amount, Operation
from grader.formal.pumping.arguments import FIRST_P, LARGEST_FIRST_P, Lemma
from grader.notation.markup.span import Span
from grader.notation.pumping.amounts import read_amount
from grader.notation.pumping.statements import NOT_YOURS, SHAPE, Statement
from grader.notation.warnings import ReadingWarning

_MOST_DEFINITIONS, _MOST_USES = 3, 24

_PUMPING_LENGTHS = "pnmklPNMK"
_REST = Operation("-", ("word", "pumped"))
_LENGTHS: dict[Lemma, dict[str, Amount]] = {
    "regular": {"y": "pumped", "v": "pumped", "xz": _REST, "w": "word", "s": "word", "xyz": "word"},
    "context-free": {
        "vy": "pumped",
        "uxz": _REST,
        "w": "word",
        "s": "word",
        "uvxyz": "word",
        # As Hopcroft, Kozen and Martin name the parts.
        "vx": "pumped",
        "uwy": _REST,
        "uvwxy": "word",
    },
}


class Meanings:
    """The one letter with no definition is the pumping length."""

    def __init__(self, lemma: Lemma, statements: Sequence[Statement]) -> None:
        self._lemma = lemma
        self._bounds = [s for s in statements if s.label in ("at least", "above")]
        self._pumping_length: tuple[str, int] | None = None  # the letter, and the line of its first use
        self._used: list[str] = []
        self._being_read: list[str] = []
        self.definitions: dict[str, Statement] = {}
        for statement in statements:
            label, name, value, whole = statement
            if label == "pumping length":
                if value.text:
                    raise value.error(f"{value.shown} is not part of an argument. {SHAPE}")
                self._pumping_length = name, whole.line
            elif label == "named":
                if name in self.definitions:
                    raise whole.error(f"{name} is defined twice.")
                if len(self.definitions) == _MOST_DEFINITIONS:
                    raise whole.error(f"There are too many definitions: the limit is {_MOST_DEFINITIONS}.")
                self.definitions[name] = statement
        if (own := self.definitions.get("p")) and "prime" not in own.value.text:
            raise own.whole.error(NOT_YOURS.format("the pumping length p"))

    def of(self, token: Span) -> Amount:
        name = token.text
        if name.startswith("|"):
            if length := _LENGTHS[self._lemma].get(name.strip("| ")):
                return length
            pumped = "|y|" if self._lemma == "regular" else "|vy|"
            raise token.error(f"A count may use p, |w| and {pumped}, but not {token.shown}.")
        if name in self.definitions:
            self._used.append(name)
            if name in self._being_read or len(self._used) > _MOST_USES:
                raise token.error(f"{name} is defined in terms of itself, or is used too often.")
            self._being_read.append(name)
            amount = read_amount(self.definitions[name].value, self.of)
            self._being_read.pop()
            return amount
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
