"""Counting the errors in a faulty derivation of a word, and mending it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from grader.exercises.questions.derivation_checks import in_quotes
from grader.exercises.wording import counted
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, SententialForm
from grader.formal.parsing.distance import Distances
from grader.formal.parsing.rewriting import Order, next_forms, open_positions, steps_between
from grader.notation.answers.derivations import MAX_STEPS

Forms = Sequence[SententialForm]

_MEASURING_WORK = 3_000_000


class Errors(NamedTuple):
    needed: int
    """The steps of a shortest derivation."""
    faulty: int
    """The steps that are missing, or wrong through no earlier error."""
    out_of_order: int
    valid: int

    @property
    def is_mostly_missing(self) -> bool:
        return 2 * self.faulty > self.needed or self.faulty > self.valid

    @property
    def total(self) -> int:
        return self.faulty + self.out_of_order

    @property
    def described(self) -> str:
        faulty = [counted(self.faulty, "wrong or missing step")] if self.faulty else []
        disorder = [f"{counted(self.out_of_order, 'step')} out of order"] if self.out_of_order else []
        return " and ".join(faulty + disorder)


class DerivationProgress:
    """Each method gives None once the work limit, which they share, is spent."""

    def __init__(self, grammar: Grammar, distances: Distances, order: Order) -> None:
        self._grammar, self._order = grammar, order
        self._budget = Budget(_MEASURING_WORK)
        self._steps_left = cache(lambda form: distances.steps_from(form, self._budget))

    def errors(self, forms: Forms) -> Errors | None:
        with suppress(BudgetSpentError):
            return self._errors(forms)
        return None

    def _errors(self, forms: Forms) -> Errors:
        """A right derivation has a form at each distance from the word, so each one lacking is an error.

        Going round in circles therefore earns nothing.
        """
        start = (self._grammar.start,)
        needed = self._steps_left(start) or 1
        on_track = [index for index, form in enumerate(forms) if self._steps_left(form) is not None]
        last = on_track[-1] if on_track else 0
        turning = forms[last] if on_track else start
        left = self._steps_left(turning) or 0
        lacking = set(range(left, needed + 1)) - {self._steps_left(forms[index]) for index in on_track}

        readings = [steps_between(self._grammar, *step) for step in pairwise(forms)]
        # One miscopied form spoils the steps on both sides of it.
        breaks = sum(not is_valid for is_valid, _ in groupby(map(bool, readings[:last])))
        faulty = max(len(lacking), breaks + (bool(on_track) and forms[0] != start))
        faulty += self._errors_astray(turning, forms[last:], needed)
        out_of_order = sum(
            {step.position for step in steps}.isdisjoint(open_positions(before, self._order))
            for before, steps in zip(forms, readings, strict=False)
            if steps
        )
        return Errors(needed, faulty, out_of_order, sum(map(bool, readings)))

    def _errors_astray(self, turning: SententialForm, forms: Forms, needed: int) -> int:
        """After the last form that leads to the word, a step is no error if its rule was still to be used.

        With many errors even so, this is some other word's derivation, and those steps earn nothing.
        """
        way = self._way_on([turning], ())
        to_use = Counter(steps_between(self._grammar, *step)[0].rule for step in pairwise(way))
        carried = 0
        for step in pairwise(forms):
            if rules := [one.rule for one in steps_between(self._grammar, *step) if to_use[one.rule]]:
                to_use[rules[0]] -= 1
                carried += 1
        left, taken = len(way) - 1, len(forms) - 1
        count = max(max(left, taken) - carried, min(1, taken))
        return count if count <= max(1, needed // 3) else max(1, left)

    def dead_end(self, valid: Forms) -> int | None:
        """The first step after which the word is out of reach."""
        with suppress(BudgetSpentError):
            return next((step for step, form in enumerate(valid) if self._steps_left(form) is None), None)
        return None

    def mended(self, forms: Forms) -> Forms | None:
        """A right derivation that keeps the sound beginning of this one, and later forms where it can."""
        with suppress(BudgetSpentError):
            sound: list[SententialForm] = [(self._grammar.start,)]
            for form in forms[1:] if forms[0] == sound[0] else ():
                if form not in self._options(sound[-1]):
                    break
                sound.append(form)
            return self._way_on(sound, forms)
        return None

    def another(self, right: Forms) -> Forms | None:
        """A derivation of the same word that parts from this right one, if there is any."""
        with suppress(BudgetSpentError):
            for index, (before, after) in enumerate(pairwise(right), 1):
                for option in self._options(before):
                    if option != after:
                        return self._way_on([*right[:index], option], ())
        return None

    def _options(self, form: SententialForm) -> list[SententialForm]:
        return [option for option in self._next(form) if self._steps_left(option) is not None]

    def _next(self, form: SententialForm) -> list[SententialForm]:
        options = next_forms(self._grammar, form, self._order)
        self._budget.spend(len(self._grammar.rules) + sum(map(len, options)))
        return options

    def _way_on(self, beginning: Forms, wished: Forms) -> Forms:
        """Go on to the word in the fewest steps, through the wished forms where there is a choice."""
        way, written = list(beginning), set(wished)
        while left := self._steps_left(way[-1]):
            if len(way) + left > MAX_STEPS:
                raise BudgetSpentError
            nearer = [form for form in self._options(way[-1]) if self._steps_left(form) == left - 1]
            if written and len(nearer) > 1:
                nearer.sort(key=lambda form: (form not in written, written.isdisjoint(self._next(form))))
            way.append(nearer[0])
        return way


def corrections(forms: Forms, mended: Forms) -> Iterator[str]:
    """Say how to turn one derivation into the other, in clauses."""
    for change, start, end, new_start, new_end in SequenceMatcher(None, forms, mended, False).get_opcodes():
        old, new = _chain(forms[start:end]), _chain(mended[new_start:new_end])
        if change == "replace":
            yield f"change {old} to {new}"
        elif change == "delete":
            yield f"leave out {old}"
        elif change == "insert":
            yield f"after {in_quotes(forms[start - 1])}, add {new}" if start else f"begin with {new}"


def _chain(forms: Forms) -> str:
    quoted = [in_quotes(form) for form in forms]
    return " ⇒ ".join(quoted if len(quoted) <= 5 else [*quoted[:3], "…", quoted[-1]])
