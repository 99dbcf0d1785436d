"""Do two grammars derive the same words? That is undecidable, so the result says how much is known.

Limits count work, in units of about a fifth of a microsecond; docs/verdicts.md lists them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Literal

from grader.formal.automaton_comparison import shortest_difference
from grader.formal.bounded import BoundedComparison
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.cyk import derives
from grader.formal.diagrams import MAX_LENGTH
from grader.formal.grammar import Grammar, Word
from grader.formal.language import Language
from grader.formal.long_words import has_untestable_rule, long_word_outside, must_have_word_outside
from grader.formal.numbered import NumberedGrammar, number
from grader.formal.references import Reference, prepared
from grader.formal.self_embedding import automaton_of, is_self_embedding
from grader.formal.simulation import Method, proves_inclusion

# Lengths for the bounded comparison, each with a limit on all its work so far.
_GLANCE = (8, 30_000)
_REQUIRED_WORK = 8_000_000
_DEEPER = ((24, 5_000_000), (40, 3_000_000), (MAX_LENGTH, 600_000))

# Attempts at a proof, each with its work.
_QUICK_PROOFS = ((Method(sides=False, splits=0), 1_000_000), (Method(sides=False, splits=2), 300_000))
_SLOW_PROOFS = ((Method(sides=True, splits=0), 1_200_000), (Method(sides=True, splits=2), 400_000))
_PROOF_BY_CONVERSION = (Method(sides=False, splits=0), 400_000)

_AUTOMATA_WORK = 2_000_000
_CONFIRMING_WORK = 200_000
_LONGEST_CONFIRMED = 2_000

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


_PROVED_EQUAL = Comparison(equal=True, proved=True, checked_length=None)


def compare(
    reference: Grammar, answer: Grammar, length: int = 16, *, ignore_empty_word: bool = False
) -> Comparison:
    """`equal` is True only with a proof, or when all words up to `length` at the least were compared."""
    result = _Inquiry(prepared(reference), Language(answer), ignore_empty_word).decide(length)
    _confirm(result.missing, inside=reference, outside=answer)
    _confirm(result.extra, inside=answer, outside=reference)
    return result


def agreement(
    reference: Grammar, answer: Grammar, length: int = 16, *, ignore_empty_word: bool = False
) -> float:
    """Of the words that either derives, the share that both do, averaged over the lengths that have any.

    It looks at a dozen lengths past the reference's shortest word, or `length` if that is fewer. A length
    that the reference can reach and the answer makes too costly counts as 0, so that padding earns nothing.
    """
    expected = prepared(reference)
    start = expected.numbered.start
    last = min(length, _AGREEMENT_LENGTHS) + (0 if start is None else expected.numbered.shortest[start])
    last = _reach(expected, min(last, MAX_LENGTH), _AGREEMENT_WORK // 8)
    sides = BoundedComparison(expected, number(answer), ignore_empty_word=ignore_empty_word)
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
    # The rest of the work is left for the answer, which is often the larger grammar.
    return _reach(prepared(reference), min(length, MAX_LENGTH), _REQUIRED_WORK // 4)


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

    def __init__(self, reference: Reference, answer: Language, ignore_empty_word: bool) -> None:
        self._reference, self._answer = reference, answer
        self._ignore_empty_word = ignore_empty_word
        self._bounded = BoundedComparison(reference, answer.numbered, ignore_empty_word=ignore_empty_word)
        # The inclusions still to be proved, under the kind of word that would refute each.
        self._unproved: dict[Literal["missing", "extra"], tuple[Language, Language]] = {
            "missing": (reference, answer),
            "extra": (answer, reference),
        }

    def decide(self, length: int) -> Comparison:
        return next(filter(None, self._attempts(length)), None) or self._without_proof(length)

    def _attempts(self, length: int) -> Iterator[Comparison | None]:
        # Most wrong answers fail on a short word, sooner than a proof would be given up.
        yield self._all_words(*_GLANCE)
        yield from (self._simulation([self._reference.unfactored], *proof) for proof in _QUICK_PROOFS)
        yield self._automata()
        yield from (self._simulation([self._reference.unfactored], *proof) for proof in _SLOW_PROOFS)
        yield self._simulation(self._reference.conversions, *_PROOF_BY_CONVERSION)
        yield self._all_words(min(length, MAX_LENGTH), _REQUIRED_WORK)
        yield from (self._all_words(*stage) for stage in _DEEPER)
        yield self._long_words()
        yield self._unspelled_words()

    def _all_words(self, up_to: int, work: int) -> Comparison | None:
        words = self._bounded.advance(up_to, work)
        return words and Comparison(False, True, self._bounded.agreed + 1, *words)

    def _simulation(self, versions: list[NumberedGrammar], method: Method, work: int) -> Comparison | None:
        """`versions` are grammars for the reference's language. An inclusion may be proved with any."""
        reference, answer = self._reference.numbered, self._answer.unfactored
        if reference.has_empty_word != answer.has_empty_word and not self._ignore_empty_word:
            return None
        budget = Budget(work)
        with suppress(BudgetSpentError):
            for version, kind in product(versions, list(self._unproved)):
                inner, outer = (version, answer) if kind == "missing" else (answer, version)
                if kind in self._unproved and proves_inclusion(inner, outer, method, budget):
                    del self._unproved[kind]
        return None if self._unproved else _PROVED_EQUAL

    def _automata(self) -> Comparison | None:
        grammars = self._reference.numbered, self._answer.numbered
        if any(map(is_self_embedding, grammars)):
            return None
        budget = Budget(_AUTOMATA_WORK)
        try:
            expected, given = (automaton_of(grammar, budget) for grammar in grammars)
        except BudgetSpentError:
            return None
        found = shortest_difference(expected, given, budget, ignore_empty_word=self._ignore_empty_word)
        if found.equal is None:
            return None
        return Comparison(found.equal, True, found.checked_length, found.missing, found.extra)

    def _long_words(self) -> Comparison | None:
        for kind, (source, other) in self._unproved.items():
            if word := long_word_outside(source, other, self._bounded.agreed):
                # The answer is wrong, so it is worth all the remaining work to find the shortest difference.
                if shortest := self._all_words(min(len(word), MAX_LENGTH), _REQUIRED_WORK):
                    return shortest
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
        enough = self._bounded.agreed >= length and not untested
        return Comparison(True if enough else None, False, self._bounded.agreed)


def _confirm(word: Word | None, *, inside: Grammar, outside: Grammar) -> None:
    """Parse a counterexample in the grammars as written. Better no grade than one from a fault of ours."""
    if word is None or len(word) > _LONGEST_CONFIRMED:
        return
    budget = Budget(_CONFIRMING_WORK)
    with suppress(BudgetSpentError):
        if derives(outside, word, budget) or not derives(inside, word, budget):
            raise RuntimeError(f"CYK does not confirm the counterexample {word}")
