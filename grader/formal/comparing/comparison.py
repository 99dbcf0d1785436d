"""Whether two grammars derive the same words. That is undecidable, so the result says how much is known.

Limits count work, in units of about a fifth of a microsecond. docs/verdicts.md lists them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.fewer_letters import plainer_word
from grader.formal.comparing.long_words import has_untestable_rule, long_word_outside, must_have_word_outside
from grader.formal.comparing.prepared_grammar import PreparedGrammar
from grader.formal.comparing.references import Reference, prepared, reach
from grader.formal.comparing.simulation import Method, proves_inclusion
from grader.formal.grammar import Grammar, Word
from grader.formal.parsing.cyk import derives
from grader.formal.regular.automaton_comparison import shortest_difference
from grader.formal.regular.self_embedding import automaton_of, is_self_embedding
from grader.formal.word_sets.diagrams import MAX_LENGTH

# The stages of the word-by-word comparison: a length, and a limit on the total work up to that length.
_GLANCE = (8, 30_000)
_REQUIRED_WORK = 6_000_000
_DEEPER = ((24, 4_000_000), (40, 2_000_000), (MAX_LENGTH, 600_000))

# A plan for a proof by simulation: which version of the grammars, which method, and how much work.
_Version: TypeAlias = Literal["written", "condensed", "mirrored"]
_ProofPlan: TypeAlias = tuple[_Version, Method, int]
_QUICK_PROOFS: tuple[_ProofPlan, ...] = (
    ("written", Method(sides=False, splits=0), 500_000),
    ("condensed", Method(sides=False, splits=2), 300_000),
)
_SLOW_PROOFS: tuple[_ProofPlan, ...] = (
    ("condensed", Method(sides=True, splits=0), 700_000),
    ("mirrored", Method(sides=True, splits=0), 700_000),
    ("written", Method(sides=True, splits=2), 300_000),
    ("mirrored", Method(sides=True, splits=2), 200_000),
)

# An answer whose horizon is over this many times the reference's must be compared to a greater length.
_FAR_HORIZON = 3

_AUTOMATA_WORK = 2_000_000
# Shared by all the simulations and the comparison of automata.
_PROVING_WORK = 2_800_000
_LONG_WORDS_WORK = 1_200_000

MOST_WORK = _REQUIRED_WORK + _PROVING_WORK + 2 * _LONG_WORDS_WORK

_CONFIRMING_WORK = 200_000
_LONGEST_CONFIRMED = 2_000
_LARGEST_CONFIRMED = 20_000


@dataclass(frozen=True)
class Comparison:
    """What is known about an answer's language, compared with the reference's.

    `equal` is None when undecided. If it is True but not `proved`, the languages are known to agree only up
    to `checked_length`.

    `missing` is a word that only the reference derives, and `extra` one that only the answer derives. If
    `shortest`, they are the first of the shortest such words. When a difference is certain but its word is
    too long to write out, both are None and `unspelled` says which kind it is.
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
_prepare_answer = lru_cache(maxsize=1)(PreparedGrammar)


def compare(
    reference: Grammar,
    answer: Grammar,
    length: int = 16,
    *,
    ignore_empty_word: bool = False,
    effort: float = 1,
) -> Comparison:
    """Compare the answer's language with the reference's.

    `equal` is True only with a proof, or after all words up to at least `length` were compared. `effort`
    multiplies the limits on work.
    """
    try:
        prepared_reference, prepared_answer = prepared(reference), _prepare_answer(answer)
    except BudgetSpentError:
        return Comparison(equal=None, proved=False, checked_length=None)
    result = _Comparer(prepared_reference, prepared_answer, ignore_empty_word, effort).decide(length)
    _confirm(result.missing, inside=prepared_reference, outside=prepared_answer)
    _confirm(result.extra, inside=prepared_answer, outside=prepared_reference)
    return result


def reachable_length(reference: Grammar, length: int) -> int:
    """Return how far answers can be compared with this reference: a word length of at most `length`."""
    try:
        prepared_reference = prepared(reference)
    except BudgetSpentError:
        return 0
    # The rest of the work is left for the answer, which is often the larger grammar.
    return reach(prepared_reference, min(length, MAX_LENGTH), _REQUIRED_WORK // 3)


class _Comparer:
    """Tries the methods of comparison in turn, cheapest first. Each returns None if it settles nothing."""

    def __init__(
        self, reference: Reference, answer: PreparedGrammar, ignore_empty_word: bool, effort: float
    ) -> None:
        self._reference, self._answer = reference, answer
        self._ignore_empty_word, self._effort = ignore_empty_word, effort
        self._bounded = BoundedComparison(reference, answer.numbered, ignore_empty_word=ignore_empty_word)
        self._proving = Budget(self._scaled(_PROVING_WORK))
        self._parsing = Budget(self._scaled(2 * _LONG_WORDS_WORK))
        # The inclusions still to be proved. Each is keyed by the kind of word that would refute it.
        self._unproved: dict[Literal["missing", "extra"], tuple[PreparedGrammar, PreparedGrammar]] = {
            "missing": (reference, answer),
            "extra": (answer, reference),
        }

    def decide(self, length: int) -> Comparison:
        result = next(filter(None, self._methods(length)), None) or self._without_proof(length)
        granted = self._scaled(_PROVING_WORK) + self._scaled(2 * _LONG_WORDS_WORK)
        return replace(result, work=self._bounded.work + granted - self._proving.left - self._parsing.left)

    def _methods(self, length: int) -> Iterator[Comparison | None]:
        # Short words come first: most wrong answers fail on one, which is cheaper than a failed proof.
        yield self._all_words(*_GLANCE)
        yield from (self._simulation(*proof) for proof in _QUICK_PROOFS)
        yield self._automata()
        yield from (self._simulation(*proof) for proof in _SLOW_PROOFS)
        yield self._all_words(min(self._required_length(length), MAX_LENGTH), _REQUIRED_WORK)
        yield from (self._all_words(*stage) for stage in _DEEPER)
        yield self._long_words()
        yield self._unspelled_words()

    def _scaled(self, work: int) -> int:
        return int(work * self._effort)

    def _required_length(self, length: int) -> int:
        """Return the length that an answer must be compared to before it passes without a proof.

        An answer with a far horizon can hide a mistake there, so it must be compared past that horizon.
        """
        reference, answer = self._reference.horizon, self._answer.horizon
        return max(length, answer + reference) if answer > _FAR_HORIZON * reference else length

    def _all_words(self, up_to: int, work: int) -> Comparison | None:
        words = self._bounded.advance(up_to, self._scaled(work))
        return words and Comparison(False, True, self._bounded.agreed + 1, *words)

    def _simulation(self, version: _Version, method: Method, work: int) -> Comparison | None:
        """Try to prove the inclusions that are still open. A proved one stays proved for later calls."""
        empty_words = {grammar.numbered.has_empty_word for grammar in (self._reference, self._answer)}
        if len(empty_words) > 1 and not self._ignore_empty_word:
            return None
        share = self._scaled(work) // len(self._unproved)
        for kind, grammars in list(self._unproved.items()):
            inner, outer = (getattr(grammar, version) for grammar in grammars)
            with suppress(BudgetSpentError), self._proving.part(share) as budget:
                if inner and outer and proves_inclusion(inner, outer, method, budget):
                    del self._unproved[kind]
        return None if self._unproved else _PROVED_EQUAL

    def _automata(self) -> Comparison | None:
        """Compare exactly, as finite automata, if neither grammar is self-embedding."""
        grammars = self._reference.numbered, self._answer.numbered
        if any(map(is_self_embedding, grammars)):
            return None
        with suppress(BudgetSpentError), self._proving.part(self._scaled(_AUTOMATA_WORK)) as budget:
            reference, answer = (automaton_of(grammar, budget) for grammar in grammars)
            found = shortest_difference(reference, answer, budget, ignore_empty_word=self._ignore_empty_word)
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
        """Give the result when no method found a proof or a difference: equal so far, or undecided."""
        untested = any(has_untestable_rule(source.numbered) for source, _ in self._unproved.values())
        enough = self._bounded.agreed >= self._required_length(length) and not untested
        return Comparison(True if enough else None, False, self._bounded.agreed)


def _confirm(word: Word | None, *, inside: PreparedGrammar, outside: PreparedGrammar) -> None:
    """Check a counterexample with CYK on the grammars as written, unless that is too costly.

    Raises RuntimeError if it is false, since no grade is better than one that comes from our own bug.
    """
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
