"""Marking a set against the true one."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

from grader.exercises.assignment import Preview, WorkedStep
from grader.exercises.credit import partial_score
from grader.exercises.exhibits import TextExhibit
from grader.exercises.explanations.variables import Explanation
from grader.exercises.report import Finding, Report
from grader.exercises.wording import counted
from grader.formal.grammar import Grammar

Member = TypeVar("Member", bound=Hashable)

_MOST_FINDINGS = 12


class Wording(NamedTuple):
    statement: str
    definition: str
    hint: str
    example: str


class SetQuestion(ABC, Generic[Member]):
    """A question whose answer is a set: `truth`, chosen from `candidates`."""

    grammar: Grammar
    wording: Wording
    candidates: Sequence[Member]
    truth: frozenset[Member]

    @abstractmethod
    def read(self, answer: str) -> frozenset[Member]: ...

    @abstractmethod
    def write(self, members: Collection[Member]) -> str: ...

    @abstractmethod
    def explain(self, candidate: Member) -> Explanation:
        """Say why a candidate belongs in the set, or why not."""

    @abstractmethod
    def working(self) -> list[WorkedStep]: ...

    def warnings(self, answer: str) -> list[str]:
        return []

    def preview(self, answer: str) -> Preview:
        members = self.read(answer)
        exhibit = TextExhibit(text=self.write(members))
        return Preview(
            summary=f"{counted(len(members), 'member')}.", warnings=self.warnings(answer), exhibits=[exhibit]
        )

    def mark(self, answer: str) -> Report:
        chosen = self.read(answer).intersection(self.candidates)
        findings = [Finding(code="set-left-out", level="verdict", message=m) for m in self.warnings(answer)]
        if chosen == self.truth:
            return Report(verdict="correct", score=1, summary="Your answer is correct.", findings=findings)
        wrong = [member for member in self.candidates if (member in chosen) != (member in self.truth)]
        findings += [self._finding(member, is_first=member == wrong[0]) for member in wrong[:_MOST_FINDINGS]]
        faults = ["leaves out something that belongs"] if self.truth - chosen else []
        faults += ["includes something that does not belong"] if chosen - self.truth else []
        score = partial_score(informedness(chosen, self.truth, len(self.candidates)))
        reason = "Credit is for what you sorted rightly, beyond what a guess would get."
        return Report(
            verdict="incorrect",
            score=score,
            summary=f"Your answer {', and '.join(faults)}.",
            score_reason=reason if score else None,
            findings=findings,
        )

    def _finding(self, member: Member, *, is_first: bool) -> Finding:
        # One wrong member is a counterexample. All of them together would be the answer.
        message, exhibits = self.explain(member)
        return Finding(
            code="member-missing" if member in self.truth else "member-extra",
            level="counterexamples" if is_first else "location",
            message=message,
            exhibits=list(exhibits),
        )


def informedness(chosen: frozenset[Member], truth: frozenset[Member], candidates: int) -> float:
    """Youden's index: 0 for choosing everything, for choosing nothing and, on average, for a guess."""
    others = candidates - len(truth)
    if not truth or not others:
        return 1 - 2 * len(chosen ^ truth) / candidates
    return len(chosen & truth) / len(truth) - len(chosen - truth) / others
