"""What an automaton or an expression earns apart from a repair: as a guess, or by its words or form."""

from collections.abc import Sequence
from statistics import fmean

from grader.exercises.credit import Credit, for_agreement, for_form, for_guess, for_word_list
from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, Transition, has_finite_language, trim
from grader.formal.regular.automaton_comparison import Difference, shared_words, shortest_difference

COUNTING_BUDGET = 300_000
COUNTED_LENGTH = 12


class Scoring:
    """`does` is "accepts" or "matches". Foreign symbols are left out, as they could hide a guess."""

    def __init__(
        self, answer: Automaton, does: str, reference: Automaton, alphabet: Sequence[Terminal], form_done: int
    ) -> None:
        known = set(alphabet)
        edges = (edge for edge in answer.transitions if known.issuperset(edge.label))
        self._answer = trim(Automaton.of(answer.starts, answer.accepting, edges))
        self._does, self._reference, self._alphabet, self._form_done = does, reference, alphabet, form_done

    def without_repair(self, difference: Difference) -> Credit:
        if difference.equal:
            return for_form(self._form_done)
        length = max(COUNTED_LENGTH, (difference.checked_length or 0) + 2)
        return for_agreement(*self._agreement(length), self._form_done)

    def as_guess(self, difference: Difference) -> Credit | None:
        """The credit for a guess, which no repair raises. None if the answer is no guess."""
        if difference.equal is not False:
            return None
        if not self.has_words:
            return for_guess(f"{self._does} no word at all")
        loops = (Transition("any", (terminal,), "any") for terminal in self._alphabet)
        everything = Automaton.of(["any"], ["any"], loops)
        if shortest_difference(
            everything, self._answer, Budget(COUNTING_BUDGET), ignore_empty_word=True
        ).equal:
            has_empty_word = shared_words(everything, self._answer, 0, Budget(COUNTING_BUDGET))[:1] == [
                (1, 1)
            ]
            return for_guess(f"{self._does} every word{'' if has_empty_word else ' but ε'}")
        return for_word_list(self.without_repair(difference)) if self.is_word_list else None

    @property
    def has_words(self) -> bool:
        return bool(self._answer.accepting)

    @property
    def is_word_list(self) -> bool:
        return (
            self.has_words and has_finite_language(self._answer) and not has_finite_language(self._reference)
        )

    def _agreement(self, length: int) -> tuple[float, float]:
        """The shares of the words inside and outside the language that are right, averaged by length."""
        shared = shared_words(self._reference, self._answer, length, Budget(COUNTING_BUDGET))
        own = shared_words(self._reference, self._reference, len(shared) - 1, Budget(COUNTING_BUDGET))
        inside, outside = [], []
        for n, ((both, either), (words, _)) in enumerate(zip(shared, own, strict=False)):
            every = len(self._alphabet) ** n
            if words:
                inside.append(both / words)
            if words < every:
                outside.append((every - either) / (every - words))
        return fmean(inside or [0]), fmean(outside or [1])
