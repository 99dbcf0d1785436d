"""The ways in which a pattern spells a given word. A set of positions in the word is a bit set."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from grader.formal.bit_sets import members
from grader.formal.sets import syntax as s
from grader.formal.sets.evaluation import Evaluator, Values

Advance: TypeAlias = Callable[[s.SetExpression, str, int], int]
"""Takes a set, a text and positions in it. Returns where the set's words that start there can end."""

_STEP = 12


class Matched(NamedTuple):
    end: int
    values: Values
    owed: tuple[s.Condition, ...]
    """What the exponents that are not plain variables must equal, such as 2n + 1 = 5."""


def starts_of(factor: str, text: str) -> int:
    """Return the positions at which the factor occurs."""
    found = (2 << len(text)) - 1
    backwards = text[::-1]
    for offset, letter in enumerate(factor):
        if not found or letter not in text:
            return 0
        digits = {ord(other): "01"[other == letter] for other in set(text)}
        found &= int(backwards.translate(digits), 2) >> offset
    return found


class Matching:
    """Backtracking over the pieces of a pattern. `is_viable` can reject a variable's value early."""

    def __init__(
        self,
        text: str,
        evaluator: Evaluator,
        advance: Advance,
        is_viable: Callable[[str, Values], bool] = lambda name, values: True,
    ) -> None:
        self._text, self._evaluator, self._advance, self._is_viable = text, evaluator, advance, is_viable

    def whole(self, pattern: s.Pattern, values: Values) -> Iterator[Matched]:
        stops = self._stops(pattern.pieces)
        if stops[0] & 1:
            yield from self._pieces(pattern.pieces, stops[1:], Matched(0, values, ()), is_whole=True)

    def _stops(self, pieces: Sequence[s.Piece]) -> list[int]:
        """For each piece, the positions from which the rest could match if its variables were free."""
        stops = [1 << len(self._text)]
        for piece in reversed(pieces):
            word = piece.base.word if isinstance(piece, s.Repeat) else getattr(piece, "word", None)
            after = stops[-1]
            if not word or not after:
                stops.append((1 << after.bit_length()) - 1)
                continue
            self._evaluator.budget.spend(len(word) * (_STEP + len(self._text) // 8))
            starts, step = starts_of(self._evaluator.text(word), self._text), len(word)
            if isinstance(piece, s.Letters):
                after = starts & after >> step
            else:
                while starts:  # Each round doubles the number of copies that are skipped.
                    after |= starts & after >> step
                    starts, step = starts & starts >> step, 2 * step
            stops.append(after)
        return stops[::-1]

    def _pieces(
        self, pieces: Sequence[s.Piece], stops: Sequence[int], so_far: Matched, *, is_whole: bool = False
    ) -> Iterator[Matched]:
        if not pieces:
            yield so_far
            return
        ends = stops[0] >> so_far.end << so_far.end
        if is_whole and isinstance(pieces[0], s.WordVariable) and pieces[0].name not in so_far.values:
            ends &= self._forced_end(pieces[0].name, pieces, so_far)
        for matched in self._piece(pieces[0], ends, so_far):
            yield from self._pieces(pieces[1:], stops[1:], matched, is_whole=is_whole)

    def _forced_end(self, name: str, pieces: Sequence[s.Piece], so_far: Matched) -> int:
        """Return where a variable can end: in one place only, if the length of all else is known."""
        left, copies = len(self._text) - so_far.end, 0
        for piece in pieces:
            if isinstance(piece, s.Letters):
                left -= len(piece.word)
            elif isinstance(piece, s.WordVariable) and piece.name == name:
                copies += 1
            elif isinstance(piece, s.WordVariable) and piece.name in so_far.values:
                left -= len(str(so_far.values[piece.name]))
            else:
                return -1
        return 0 if left < 0 or left % copies else 1 << so_far.end + left // copies

    def _piece(self, piece: s.Piece, ends: int, so_far: Matched) -> Iterator[Matched]:
        start, values, owed = so_far
        self._evaluator.budget.spend(_STEP)
        if isinstance(piece, s.AnyOf):
            for end in members(ends & self._advance(piece.language, self._text, 1 << start)):
                self._evaluator.budget.spend(_STEP)
                yield Matched(end, values, owed)
        elif isinstance(piece, s.Repeat) and piece.base.has_choice:
            yield from self._choices(piece, ends, so_far)
        elif piece.variables.keys() <= values.keys():
            part = self._evaluator.spell_piece(piece, values, len(self._text))
            if part is not None and ends >> start + len(part) & 1 and self._text.startswith(part, start):
                yield Matched(start + len(part), values, owed)
        elif isinstance(piece, s.WordVariable):
            for end in members(ends):
                self._evaluator.budget.spend(_STEP + (end - start) // 64)
                part = self._text[start:end]
                bound = {**values, piece.name: part[::-1] if piece.is_reversed else part}
                if self._is_viable(piece.name, bound):
                    yield Matched(end, bound, owed)
        else:
            assert isinstance(piece, s.Repeat)
            yield from self._copies(piece, ends, so_far)

    def _copies(self, power: s.Repeat, ends: int, so_far: Matched) -> Iterator[Matched]:
        start = so_far.end
        if ends >> start & 1:
            yield from self._with_exponent(power.exponent, "=", 0, so_far)
        for first in self._once(power.base, so_far):
            unit = self._text[start : first.end]
            if not unit:
                if ends >> start & 1:
                    yield from self._with_exponent(power.exponent, ">=", 1, first)
                continue
            for end in members(ends >> first.end << first.end):
                self._evaluator.budget.spend(2 + (end - start) // 256)
                times, rest = divmod(end - start, len(unit))
                if not rest:
                    if not self._text.startswith(unit * times, start):
                        break
                    yield from self._with_exponent(power.exponent, "=", times, first._replace(end=end))

    def _choices(self, power: s.Repeat, ends: int, so_far: Matched) -> Iterator[Matched]:
        """Match a power such as (a*b)^n, whose copies can differ."""
        can_be_empty = any(once.end == so_far.end for once in self._once(power.base, so_far))
        reached, seen, times = 1 << so_far.end, 0, 0
        while reached:
            for end in members(reached & ends):
                order: s.Order = ">=" if can_be_empty else "="
                yield from self._with_exponent(power.exponent, order, times, so_far._replace(end=end))
            seen |= reached
            starts, reached, times = reached, 0, times + 1
            for start in members(starts):
                for once in self._once(power.base, so_far._replace(end=start)):
                    reached |= 1 << once.end
            if can_be_empty:
                reached &= ~seen

    def _once(self, base: s.Pattern, so_far: Matched) -> Iterator[Matched]:
        anywhere = (2 << len(self._text)) - 1
        return self._pieces(base.pieces, [anywhere] * len(base.pieces), so_far)

    def _with_exponent(
        self, exponent: s.Number, order: s.Order, times: int, at: Matched
    ) -> Iterator[Matched]:
        self._evaluator.budget.spend(_STEP)
        if order == "=" and isinstance(exponent, s.NumberVariable) and exponent.name not in at.values:
            bound = {**at.values, exponent.name: times}
            if self._is_viable(exponent.name, bound):
                yield Matched(at.end, bound, at.owed)
            return
        owed: tuple[s.Condition, ...] = (s.Compare(order, exponent, s.Constant(times)),)
        if order != "=":  # Any number of empty copies fits, but the number must be whole.
            owed += (s.Compare("=", s.Arithmetic("mod", exponent, s.Constant(1)), s.Constant(0)),)
        yield Matched(at.end, at.values, at.owed + owed)
