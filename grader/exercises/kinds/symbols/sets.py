"""Marking a set against the true one."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Sequence, Set
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from grader.exercises.assignment import Preview, WorkedStep
from grader.exercises.credit import (
    MOST_FOR_GUESS,
    Credit,
    Strictness,
    for_guess,
    for_sorting,
    held_to,
    is_mostly_corrections,
)
from grader.exercises.exhibits import TextExhibit
from grader.exercises.explanations.variables import Explanation
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.report import FeedbackLevel, Finding, Report
from grader.exercises.wording import counted
from grader.formal.grammar import Grammar

Member = TypeVar("Member", bound=Hashable)

_MOST_FINDINGS = 12
_MOST_CAUSES = 3
_MOST_ERRORS_TRACED = 20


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
    def follows(self, candidate: Member, held: Set[Member]) -> bool:
        """Whether one step of the algorithm that grows the set adds the candidate to those held."""

    @abstractmethod
    def correction(self, candidate: Member) -> str:
        """A sentence that says to add a member, or to remove what is none."""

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

    def mark(self, answer: str, strictness: Strictness) -> Report:
        chosen = self.read(answer).intersection(self.candidates)
        findings = [Finding(code="set-left-out", level="verdict", message=m) for m in self.warnings(answer)]
        if chosen == self.truth:
            return Report(verdict="correct", score=1, summary="Your answer is correct.", findings=findings)
        wrong = [member for member in self.candidates if (member in chosen) != (member in self.truth)]
        credit = self._credit(chosen, strictness)
        findings += self.named_mistakes(chosen)
        findings += self._explained(wrong, chosen)
        faults = ["leaves out something that belongs"] if self.truth - chosen else []
        faults += ["includes something that does not belong"] if chosen - self.truth else []
        findings.append(repair_finding([self.correction(member) for member in wrong]))
        return incorrect(f"Your answer {', and '.join(faults)}.", credit, findings)

    def named_mistakes(self, chosen: frozenset[Member]) -> list[Finding]:
        """The one misunderstanding that gives exactly this set, if there is one. It counts as one error."""
        return []

    def _is_near(self, chosen: frozenset[Member]) -> bool:
        """In an answer that is far from right, one error "explains" the rest only by chance."""
        members, others = len(self.truth), len(self.candidates) - len(self.truth)
        shares = len(self.truth - chosen) / max(1, members) + len(chosen - self.truth) / max(1, others)
        return shares <= 1 / 2 and len(chosen ^ self.truth) <= min(max(2, members // 2), _MOST_ERRORS_TRACED)

    def _credit(self, chosen: frozenset[Member], strictness: Strictness) -> Credit:
        if len(chosen) in (0, len(self.candidates)):
            return for_guess("lists everything" if chosen else "lists nothing")
        members, others = len(self.truth), len(self.candidates) - len(self.truth)
        count = wrong = len(chosen ^ self.truth)
        if self.named_mistakes(chosen):
            count = 1
        elif self._is_near(chosen):
            count = self.fresh_errors(chosen)
        errors = counted(count, "error")
        if count < wrong:
            errors = f"{counted(count, 'fresh error')} (and {wrong - count} carried, at no cost)"
        by_guessing = max(2, min(members, others) or len(self.candidates) // 2)
        credit = for_sorting(count, by_guessing, errors, strictness)
        if is_mostly_corrections(count, by_guessing):
            return held_to(credit, MOST_FOR_GUESS, "an answer nearer to a guess than to the right one")
        return credit

    def as_grown(self, members: frozenset[Member]) -> frozenset[Member]:
        """The set that the algorithm grows, for one that is given as an answer."""
        return members

    def fresh_errors(self, chosen: frozenset[Member]) -> int:
        """Count the errors that do not follow from the set's other errors.

        Extra members may each follow from the others, in a circle. Then one of them is fresh.
        """
        held, right = self.as_grown(chosen), self.as_grown(self.truth)
        count = sum(self.follows(member, held) for member in right - held)
        extra = [member for member in self.candidates if member in held and member not in right]

        def grown(members: frozenset[Member]) -> frozenset[Member]:
            while new := {one for one in extra if one not in members and self.follows(one, members)}:
                members |= new
            return members

        explained = grown(held & right)
        while explained != held:
            explained = max((grown(explained | {one}) for one in extra if one not in explained), key=len)
            count += 1
        return max(1, count)

    def slipped(self, count: int) -> str:
        """For sample answers: the set with so many fresh errors, if it has room for them."""
        chosen = self.truth
        for errors in range(1, count + 1):
            unchanged = (one for one in self.candidates if (one in chosen) == (one in self.truth))
            options = [chosen ^ {one} for one in islice(unchanged, _MOST_ERRORS_TRACED)] or [chosen]
            chosen = min(
                options,
                key=lambda option: (
                    len(option) in (0, len(self.candidates)),
                    self.fresh_errors(option) != errors,
                ),
            )
        return self.write(chosen)

    def _explained(self, wrong: Sequence[Member], chosen: frozenset[Member]) -> list[Finding]:
        """One wrong member is a counterexample, and a few fresh ones are causes. All would be the answer."""
        held = self.as_grown(chosen)
        is_near = self._is_near(chosen)
        fresh = [one for one in wrong if self.follows(one, held) != (one in held)] if is_near else []
        levels: dict[Member, FeedbackLevel] = dict.fromkeys(fresh[:_MOST_CAUSES], "location")
        levels[(fresh or wrong)[0]] = "counterexamples"
        members = list(dict.fromkeys([*levels, *wrong]))[:_MOST_FINDINGS]
        return [self._finding(member, levels.get(member, "repair")) for member in members]

    def _finding(self, member: Member, level: FeedbackLevel) -> Finding:
        message, exhibits = self.explain(member)
        return Finding(
            code="member-missing" if member in self.truth else "member-extra",
            level=level,
            message=message,
            exhibits=list(exhibits),
        )
