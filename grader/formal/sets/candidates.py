"""The words of one length that a set builder's pattern could spell. They include all its members."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from grader.formal.sets import syntax as s
from grader.formal.sets.evaluation import Values
from grader.formal.sets.membership import Membership

_STEP = 12


class Candidates:
    """`texts_of` lists a set's words of one length. It supplies the values of the word variables."""

    def __init__(
        self,
        builder: s.Builder,
        membership: Membership,
        texts_of: Callable[[s.SetExpression, int], Iterable[str]],
    ) -> None:
        conditions = s.conjuncts(builder.condition)
        self._pattern, self._evaluator, self._texts_of = builder.pattern, membership.evaluator, texts_of
        self._is_viable = membership.early_check(conditions)
        self._domains = {c.word.name: c.language for c in conditions[::-1] if isinstance(c, s.IsIn)}

    def of_length(self, length: int) -> Iterator[str]:
        """Yield the words, some of them more than once."""
        return (text for text, _ in self._pieces(self._pattern.pieces, length, {}))

    def _pieces(self, pieces: Sequence[s.Piece], length: int, values: Values) -> Iterator[tuple[str, Values]]:
        self._evaluator.budget.spend(_STEP)
        if not pieces:
            if not length:
                yield "", values
            return
        for text, bound in self._piece(pieces[0], self._lengths(pieces, length), values):
            for rest, all_bound in self._pieces(pieces[1:], length - len(text), bound):
                yield text + rest, all_bound

    def _lengths(self, pieces: Sequence[s.Piece], length: int) -> range:
        """Return the lengths that the first piece can have, if all together have this length."""
        first = pieces[0]
        copies = [first]
        if isinstance(first, s.WordVariable):
            copies = [p for p in pieces if isinstance(p, s.WordVariable) and p.name == first.name]
        letters = [piece for piece in pieces[1:] if isinstance(piece, s.Letters)]
        most, rest = divmod(length - sum(len(piece.word) for piece in letters), len(copies))
        if len(copies) + len(letters) < len(pieces):
            return range(most + 1)
        return range(0) if rest or most < 0 else range(most, most + 1)

    def _piece(self, piece: s.Piece, lengths: range, values: Values) -> Iterator[tuple[str, Values]]:
        if isinstance(piece, s.AnyOf) or (isinstance(piece, s.Repeat) and piece.base.has_choice):
            language = piece.language if isinstance(piece, s.AnyOf) else s.Star(s.Builder(piece.base))
            yield from ((text, values) for length in lengths for text in self._texts_of(language, length))
        elif piece.variables.keys() <= values.keys():
            text = self._evaluator.spell_piece(piece, values, lengths.stop)
            if text is not None and len(text) in lengths:
                yield text, values
        elif isinstance(piece, s.WordVariable):
            for length in lengths:
                for text in self._texts_of(self._domains.get(piece.name, s.EVERY_WORD), length):
                    if self._is_viable(piece.name, bound := {**values, piece.name: text}):
                        yield text[::-1] if piece.is_reversed else text, bound
        else:
            assert isinstance(piece, s.Repeat)
            yield from self._copies(piece, lengths, values)

    def _copies(self, power: s.Repeat, lengths: range, values: Values) -> Iterator[tuple[str, Values]]:
        if 0 in lengths:
            yield from self._with_exponent(power.exponent, 0, "", values)
        word = power.base.word
        for size in range(lengths.stop) if word is None else [len(word)]:
            for unit, bound in self._pieces(power.base.pieces, size, values):
                if not unit and 0 in lengths:
                    yield "", bound
                for length in lengths if unit else ():
                    if length and length % size == 0:
                        yield from self._with_exponent(power.exponent, length // size, unit, bound)

    def _with_exponent(
        self, exponent: s.Number, times: int, unit: str, values: Values
    ) -> Iterator[tuple[str, Values]]:
        self._evaluator.budget.spend(_STEP)
        if isinstance(exponent, s.NumberVariable) and exponent.name not in values:
            if self._is_viable(exponent.name, bound := {**values, exponent.name: times}):
                yield unit * times, bound
            return
        low, high = self._evaluator.bounds(exponent, values)
        if low <= times <= high:
            yield unit * times, values
