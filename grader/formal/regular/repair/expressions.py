"""Few corrections that give a regular expression the right language.

Every single correction is tried. Longer repairs are a beam search: it goes on from the drafts that get the
most sample words right. A draft that gets all of them right goes to the exact comparison.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.formal.regular.repair.expression_edits import (
    Edit,
    Tokens,
    deletions,
    edits_of,
    size_of,
    tokens_of,
)
from grader.formal.regular.repair.target import Target
from grader.formal.regular.repair.word_sample import Expressions, WordSample

MOST_NODES = 200
# The number of drafts to go on from, after one correction, after two, and later.
_BEAM_WIDTHS = (20, 12, 4)


class Step(NamedTuple):
    """One correction, made to the expression as the earlier ones left it."""

    before: Tokens
    edit: Edit
    place: tuple[int, int]
    """The tokens of the answer, as it was sent, that it concerns."""


class ExpressionRepair(NamedTuple):
    steps: tuple[Step, ...]
    size: int
    """The size of the corrected expression, without the parts that it can do without."""
    certain: tuple[Step, ...]
    """The steps at whose place every other repair found has one too."""
    weight: int
    """How much of the expression the lightest repair found writes."""


class _Draft(NamedTuple):
    tokens: Tokens
    edits: tuple[Edit, ...]


def repair_expression(
    answer: Regex, target: Target, most: int, budget: Budget, sizing: Budget
) -> ExpressionRepair | None:
    """The best repair found within the budget. The answer must be wrong."""
    if answer.size > MOST_NODES:
        return None
    tokens = tokens_of(answer)
    found: list[_Draft] = []
    with suppress(BudgetSpentError):
        found.extend(_Search(target, budget).repairs(tokens, most))
    if not found:
        return None
    lightest = min(found, key=_clumsiness)
    size, weight = needed_size(lightest.tokens, target, sizing), _weight(lightest)
    # A small change may only make a wrong part harmless, as in (a+a)*. Then the part was the slip.
    best = min((d for d in found if size_of(d.tokens) <= size), key=_clumsiness, default=lightest)
    steps = _steps(tokens, best.edits)
    rivals = [_steps(tokens, draft.edits) for draft in found if _weight(draft) == weight]
    certain = (s for s in steps if all(any(_touch(s, other) for other in rival) for rival in rivals))
    return ExpressionRepair(steps, size, tuple(certain), weight)


def needed_size(right: Tokens, target: Target, budget: Budget) -> int:
    """The size of a right expression once the parts that it can do without are deleted."""
    with suppress(BudgetSpentError):
        search = _Search(target, budget)
        while True:
            budget.spend(len(right) ** 2)
            drafts = sorted((edit.applied_to(right) for edit in deletions(right)), key=len)
            if not (shorter := next((draft for draft in drafts if search.errors(draft) == 0), None)):
                break
            right = shorter
    return size_of(right)


class _Search:
    def __init__(self, target: Target, budget: Budget) -> None:
        self._target, self._budget = target, budget
        self._expressions = Expressions()
        self._sample = WordSample(target, self._expressions, budget)
        self._right: set[int] = set()

    def repairs(self, tokens: Tokens, most: int) -> Iterator[_Draft]:
        beam, seen = [_Draft(tokens, ())], {tokens}
        for depth in range(most):
            by_errors: dict[int, list[_Draft]] = {}
            is_mended = False
            for parent in beam:
                self._budget.spend(len(parent.tokens) ** 2)
                for edit in edits_of(parent.tokens, self._target.alphabet):
                    draft = _Draft(edit.applied_to(parent.tokens), (*parent.edits, edit))
                    if draft.tokens in seen or (errors := self.errors(draft.tokens)) is None:
                        continue
                    if errors:
                        seen.add(draft.tokens)
                        by_errors.setdefault(errors, []).append(draft)
                    else:
                        is_mended = True
                        yield draft
            if is_mended:
                return
            beam = self._most_promising(by_errors)[: _BEAM_WIDTHS[min(depth, len(_BEAM_WIDTHS) - 1)]]

    def errors(self, tokens: Tokens) -> int | None:
        """A bit for each sample word that is wrong. 0 is proved right, and None is no expression."""
        self._budget.spend(4 + len(tokens))
        if (number := self._expressions.parse(tokens)) is None:
            return None
        if number not in self._right and not self._sample.errors(number):
            automaton = automaton_of_regex(self._expressions.regex(number))
            self._budget.spend(20 * len(tokens))
            difference = self._target.difference(automaton, self._budget)
            if difference.equal:
                self._right.add(number)
            else:
                self._sample.add(next(w for w in (difference.missing, difference.extra) if w is not None))
        return 0 if number in self._right else self._sample.errors(number)

    def _most_promising(self, by_errors: dict[int, list[_Draft]]) -> list[_Draft]:
        """One draft for each set of errors, the smallest sets first."""

        def promise(errors: int) -> float:
            missing, extra = self._sample.shares(errors)
            draft = min(by_errors[errors], key=_clumsiness)
            # Errors on both sides are further from right, and a large insertion can hide a slip.
            return missing + extra + min(missing, extra) + 0.1 * _weight(draft)

        return [min(by_errors[errors], key=_clumsiness) for errors in sorted(by_errors, key=promise)]


def _weight(draft: _Draft) -> int:
    return sum(edit.weight for edit in draft.edits)


def _clumsiness(draft: _Draft) -> tuple[int, int]:
    """Of repairs that write as much, the one that touches the fewest tokens is the easiest to follow."""
    return _weight(draft), sum(max(len(edit.new), edit.end - edit.start) for edit in draft.edits)


def _steps(tokens: Tokens, edits: tuple[Edit, ...]) -> tuple[Step, ...]:
    origins = [(index, index + 1) for index in range(len(tokens))]
    steps = []
    for edit in edits:
        if edit.start < edit.end:
            place = origins[edit.start][0], origins[edit.end - 1][1]
        else:
            gap = origins[edit.start - 1][1] if edit.start else 0
            place = gap, gap
        steps.append(Step(tokens, edit, place))
        origins[edit.start : edit.end] = [place] * len(edit.new)
        tokens = edit.applied_to(tokens)
    return tuple(steps)


def _touch(step: Step, other: Step) -> bool:
    return step.place[0] <= other.place[1] and other.place[0] <= step.place[1]
