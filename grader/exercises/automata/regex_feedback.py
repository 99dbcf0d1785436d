"""Putting the repair of an expression into words: the causes, the marked expression and the corrections.

The corrected expression is never written out, since it may be the hidden reference.
"""

from dataclasses import dataclass

from grader.exercises.automata.marking import MOST_CAUSES, repair_finding
from grader.exercises.classic_mistakes import named
from grader.exercises.exhibits import TextExhibit
from grader.exercises.report import Finding
from grader.exercises.wording import in_backticks
from grader.formal.regular.regex import symbol
from grader.formal.regular.repair.expression_edits import (
    CLOSE,
    EMPTY_WORD,
    NO_WORD,
    OPEN,
    OR,
    PLUS,
    STAR,
    Kind,
    Tokens,
)
from grader.formal.regular.repair.expressions import ExpressionRepair, Step
from grader.notation.expressions.writing import write_regex

_SIGNS = {OPEN: "(", CLOSE: ")", STAR: "*", PLUS: "^+", EMPTY_WORD: "ε", NO_WORD: "∅"}
# The mistake's code, what to say of some tokens, and what to say of the gap between two.
_CAUSES: dict[Kind, tuple[str, str, str]] = {
    "symbol": ("wrong-symbol", "The {} is not right.", "Look at how the parts are joined {}."),
    "repetition": (
        "wrong-repetition",
        "Look at what repeats, in and around the {}.",
        "The part that ends {} does not repeat as it should.",
    ),
    "brackets": ("misplaced-brackets", "Look at the grouping in and around the {}.", ""),
    "extra": ("part-extra", "The {} does not belong there.", ""),
    "missing": ("part-missing", "Something is missing around the {}.", "Something is missing {}."),
}
_LONGEST_CONTEXT = 24


@dataclass(frozen=True)
class RegexFeedback:
    repair: ExpressionRepair
    union_sign: str
    """The student's own: + or |."""

    def causes(self) -> list[Finding]:
        """A finding for each slip that is certain, then the expression with those places marked."""
        slips: list[Step] = []
        for step in sorted(self.repair.certain, key=lambda step: step.place):
            # A part that takes two corrections to write is still one part that is missing.
            is_told = slips and step.place[1] <= slips[-1].place[1] and step.edit.kind == slips[-1].edit.kind
            if not is_told and len(slips) < MOST_CAUSES:
                slips.append(step)
        if not slips:
            return []
        tokens = self.repair.steps[0].before
        findings, marks = [], []
        for _, edit, (start, end) in slips:
            code, of_tokens, of_gap = _CAUSES[edit.kind]
            place = self._after(tokens[:start])
            if start < end:
                findings.append(named(code, of_tokens.format(f"{self._quoted(tokens[start:end])} {place}")))
            elif of_gap:
                findings.append(named(code, of_gap.format(place)))
            # A gap is marked by the tokens on both sides of it.
            first, last = (start, end) if start < end else (max(0, start - 1), end + 1)
            marks.append((len(self._written(tokens[:first])), len(self._written(tokens[:last]))))
        marked = TextExhibit.marking(self._written(tokens), marks)
        message = "Your expression, with each place marked."
        return [
            *findings,
            Finding(code="marked-answer", level="location", message=message, exhibits=[marked]),
        ]

    def corrections(self) -> Finding:
        outcome = "your expression is proved to match exactly the right words"
        return repair_finding([self._instruction(step) for step in self.repair.steps], outcome, [])

    def _instruction(self, step: Step) -> str:
        tokens, (_, start, end, new, _), _ = step
        old, place = tokens[start:end], self._after(tokens[:start])
        if not old:
            return f"Insert {self._quoted(new)} {place}."
        if not new:
            return f"Delete the {self._quoted(old)} {place}."
        if new in ((OPEN, *old, CLOSE), (OPEN, *old, CLOSE, STAR)):
            star = ", and a star after them" if new[-1] == STAR else ""
            return f"Put brackets around the {self._quoted(old)} {place}{star}."
        if old == (OPEN, *new, CLOSE):
            return f"Remove the outer brackets of the {self._quoted(old)} {place}."
        return f"Change the {self._quoted(old)} {place} to {self._quoted(new)}."

    def _after(self, before: Tokens) -> str:
        if not before:
            return "at the start"
        cut = "…" * (len(before) > _LONGEST_CONTEXT)
        return f"after {in_backticks(cut + self._written(before[-_LONGEST_CONTEXT:]))}"

    def _quoted(self, tokens: Tokens) -> str:
        return in_backticks(self._written(tokens))

    def _written(self, tokens: Tokens) -> str:
        signs = {**_SIGNS, OR: self.union_sign}
        return "".join(write_regex(symbol(t)) if isinstance(t, str) else signs[t] for t in tokens)
