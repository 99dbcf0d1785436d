"""Do two grammars derive the same words? That is undecidable, so the result says how much is known.

Limits count work, in units of about a fifth of a microsecond; docs/verdicts.md lists them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.diagrams import MAX_LENGTH
from grader.formal.comparing.fewer_letters import plainer_word
from grader.formal.comparing.language import Language
from grader.formal.comparing.long_words import has_untestable_rule, long_word_outside, must_have_word_outside
from grader.formal.comparing.references import Reference, prepared
from grader.formal.comparing.simulation import Method, proves_inclusion
from grader.formal.grammar import Grammar, Word
from grader.formal.parsing.cyk import derives
from grader.formal.regular.automaton_comparison import shortest_difference
from grader.formal.regular.self_embedding import automaton_of, is_self_embedding

# Lengths for the bounded comparison, each with a limit on all its work so far.
_GLANCE = (8, 30_000)
_REQUIRED_WORK = 6_000_000
_DEEPER = ((24, 4_000_000), (40, 2_000_000), (MAX_LENGTH, 600_000))

# Attempts at a proof: the version of both grammars, the method and the work.
_Version: TypeAlias = Literal["written", "condensed", "mirrored"]
_Attempt: TypeAlias = tuple[_Version, Method, int]
_QUICK_PROOFS: tuple[_Attempt, ...] = (
    ("written", Method(sides=False, splits=0), 500_000),
    ("condensed", Method(sides=False, splits=2), 300_000),
)
_SLOW_PROOFS: tuple[_Attempt, ...] = (
    ("condensed", Method(sides=True, splits=0), 700_000),
    ("mirrored", Method(sides=True, splits=0), 700_000),
    ("written", Method(sides=True, splits=2), 300_000),
    ("mirrored", Method(sides=True, splits=2), 200_000),
)

# An answer's horizon raises the length that must be reached when it is this many times the reference's.
_FAR_HORIZON = 3

_AUTOMATA_WORK = 2_000_000
# For all attempts together, automata included.
_PROVING_WORK = 2_800_000
_LONG_WORDS_WORK = 1_200_000

MOST_WORK = _REQUIRED_WORK + _PROVING_WORK + 2 * _LONG_WORDS_WORK

_CONFIRMING_WORK = 200_000
_LONGEST_CONFIRMED = 2_000
_LARGEST_CONFIRMED = 20_000

_AGREEMENT_WORK = 1_000_000
_AGREEMENT_LENGTHS = 12


@dataclass(frozen=True)
class Comparison:
    """`equal` is None when nothing may be concluded; unless `proved`, it holds up to `checked_length` only.

    `missing` and `extra` are the first of the shortest such words if `shortest`, and otherwise only examples.
    A difference too long to spell out is named by `unspelled` alone.
    """

    equal: bool | None
    proved: bool
    checked_length: int | None
    missing: Word | None = None
    extra: Word | None = None
    shortest: bool = True
    unspelled: Literal["missing", "extra"] | None = None
    work: int = field(default=0, compare=False)
    """The units that were spent: at most about MOST_WORK times the effort."""


_PROVED_EQUAL = Comparison(equal=True, proved=True, checked_length=None)

# The verdict and the partial credit both need the answer prepared.
_answer_language = lru_cache(maxsize=1)(Language)


def compare(
    reference: Grammar,
    answer: Grammar,
    length: int = 16,
    *,
    ignore_empty_word: bool = False,
    effort: float = 1,
) -> Comparison:
    """`equal` is True only with a proof, or when all words up to `length` at the least were compared.

    `effort` scales the limits on work.
    """
    try:
        expected, given = prepared(reference), _answer_language(answer)
    except BudgetSpentError:
        return Comparison(equal=None, proved=False, checked_length=None)
    result = _Inquiry(expected, given, ignore_empty_word, effort).decide(length)
    _confirm(result.missing, inside=expected, outside=given)
    _confirm(result.extra, inside=given, outside=expected)
    return result


def agreement(
    reference: Grammar, answer: Grammar, length: int = 16, *, ignore_empty_word: bool = False
) -> float:
    """Of the words that either derives, the share that both do, averaged over the lengths that have any.

    It looks at a dozen lengths past the reference's shortest word, or `length` if that is fewer. A length
    that the reference can reach and the answer makes too costly counts as 0, so that padding earns nothing.
    """
    try:
        expected, given = prepared(reference), _answer_language(answer)
    except BudgetSpentError:
        return 0.0
    start = expected.numbered.start
    last = min(length, _AGREEMENT_LENGTHS) + (0 if start is None else expected.numbered.shortest[start])
    last = _reach(expected, min(last, MAX_LENGTH), _AGREEMENT_WORK // 8)
    sides = BoundedComparison(expected, given.numbered, ignore_empty_word=ignore_empty_word)
    sides.allow(_AGREEMENT_WORK)
    count, shares = sides.store.count, []
    for n in range(sides.agreed + 1, last + 1):
        try:
            one, other = sides.words(n)
            if either := count(sides.store.union(one, other)):
                shares.append((count(one) + count(other) - either) / either)
        except BudgetSpentError:
            shares += [0] * (last + 1 - n)
            break
    return sum(shares) / len(shares) if shares else 0.0


def reachable_length(reference: Grammar, length: int) -> int:
    """The greatest length, up to the one given, to which this reference lets answers be compared."""
    try:
        expected = prepared(reference)
    except BudgetSpentError:
        return 0
    # The rest of the work is left for the answer, which is often the larger grammar.
    return _reach(expected, min(length, MAX_LENGTH), _REQUIRED_WORK // 3)


def _reach(reference: Reference, length: int, work: int) -> int:
    budget = Budget(work)
    for n in range(length + 1):
        try:
            budget.spend(reference.words(n)[2])
        except BudgetSpentError:
            return n - 1
    return length


class _Inquiry:
    """The methods, from the cheapest to the dearest. Each returns None if it settles nothing."""

    def __init__(
        self, reference: Reference, answer: Language, ignore_empty_word: bool, effort: float
    ) -> None:
        self._reference, self._answer = reference, answer
        self._ignore_empty_word, self._effort = ignore_empty_word, effort
        self._bounded = BoundedComparison(reference, answer.numbered, ignore_empty_word=ignore_empty_word)
        self._proving = Budget(self._scaled(_PROVING_WORK))
        self._parsing = Budget(self._scaled(2 * _LONG_WORDS_WORK))
        # The inclusions still to be proved, under the kind of word that would refute each.
        self._unproved: dict[Literal["missing", "extra"], tuple[Language, Language]] = {
            "missing": (reference, answer),
            "extra": (answer, reference),
        }

    def decide(self, length: int) -> Comparison:
        result = next(filter(None, self._attempts(length)), None) or self._without_proof(length)
        granted = self._scaled(_PROVING_WORK) + self._scaled(2 * _LONG_WORDS_WORK)
        return replace(result, work=self._bounded.work + granted - self._proving.left - self._parsing.left)

    def _attempts(self, length: int) -> Iterator[Comparison | None]:
        # Most wrong answers fail on a short word, sooner than a proof would be given up.
        yield self._all_words(*_GLANCE)
        yield from (self._simulation(*proof) for proof in _QUICK_PROOFS)
        yield self._automata()
        yield from (self._simulation(*proof) for proof in _SLOW_PROOFS)
        yield self._all_words(min(self._required(length), MAX_LENGTH), _REQUIRED_WORK)
        yield from (self._all_words(*stage) for stage in _DEEPER)
        yield self._long_words()
        yield self._unspelled_words()

    def _scaled(self, work: int) -> int:
        return int(work * self._effort)

    def _required(self, length: int) -> int:
        """Without a proof, an answer that counts far must be compared beyond the place that it counts to."""
        usual, given = self._reference.horizon, self._answer.horizon
        return max(length, given + usual) if given > _FAR_HORIZON * usual else length

    def _all_words(self, up_to: int, work: int) -> Comparison | None:
        words = self._bounded.advance(up_to, self._scaled(work))
        return words and Comparison(False, True, self._bounded.agreed + 1, *words)

    def _simulation(self, version: _Version, method: Method, work: int) -> Comparison | None:
        """Each inclusion may be proved by a different attempt."""
        empty_words = {language.numbered.has_empty_word for language in (self._reference, self._answer)}
        if len(empty_words) > 1 and not self._ignore_empty_word:
            return None
        share = self._scaled(work) // len(self._unproved)
        for kind, languages in list(self._unproved.items()):
            inner, outer = (getattr(language, version) for language in languages)
            with suppress(BudgetSpentError), self._proving.part(share) as budget:
                if inner and outer and proves_inclusion(inner, outer, method, budget):
                    del self._unproved[kind]
        return None if self._unproved else _PROVED_EQUAL

    def _automata(self) -> Comparison | None:
        grammars = self._reference.numbered, self._answer.numbered
        if any(map(is_self_embedding, grammars)):
            return None
        with suppress(BudgetSpentError), self._proving.part(self._scaled(_AUTOMATA_WORK)) as budget:
            expected, given = (automaton_of(grammar, budget) for grammar in grammars)
            found = shortest_difference(expected, given, budget, ignore_empty_word=self._ignore_empty_word)
            if found.equal is not None:
                return Comparison(found.equal, True, found.checked_length, found.missing, found.extra)
        return None

    def _long_words(self) -> Comparison | None:
        for kind, (source, other) in self._unproved.items():
            with self._parsing.part(self._scaled(_LONG_WORDS_WORK)) as budget:
                word = long_word_outside(source, other, self._bounded.agreed, budget)
            if word:
                # The answer is wrong, so it is worth all the remaining work to find the shortest difference.
                if shortest := self._all_words(min(len(word), MAX_LENGTH), _REQUIRED_WORK):
                    return shortest
                word = plainer_word(source, other, word, self._parsing)
                missing, extra = (word, None) if kind == "missing" else (None, word)
                return Comparison(False, True, self._bounded.agreed, missing, extra, shortest=False)
        return None

    def _unspelled_words(self) -> Comparison | None:
        for kind, (source, other) in self._unproved.items():
            if must_have_word_outside(source, other):
                return Comparison(False, True, self._bounded.agreed, shortest=False, unspelled=kind)
        return None

    def _without_proof(self, length: int) -> Comparison:
        untested = any(has_untestable_rule(source.numbered) for source, _ in self._unproved.values())
        enough = self._bounded.agreed >= self._required(length) and not untested
        return Comparison(True if enough else None, False, self._bounded.agreed)


def _confirm(word: Word | None, *, inside: Language, outside: Language) -> None:
    """Parse a counterexample in the grammars as written. Better no grade than one from a fault of ours."""
    if (
        word is None
        or len(word) > _LONGEST_CONFIRMED
        or inside.symbols + outside.symbols > _LARGEST_CONFIRMED
    ):
        return
    budget = Budget(_CONFIRMING_WORK)
    with suppress(BudgetSpentError):
        if derives(outside.grammar, word, budget) or not derives(inside.grammar, word, budget):
            raise RuntimeError(f"CYK does not confirm the counterexample {word}")
