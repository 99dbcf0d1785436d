"""The kind `apply`: build a grammar or a machine, and then work with that same one."""

import re
from contextlib import suppress
from typing import Protocol, runtime_checkable

from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.given_language import GivenLanguage
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.kinds.apply.keys import ApplyKeys, Use
from grader.exercises.kinds.apply.marking import combined, unmarked
from grader.exercises.report import Report
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.parts import split_parts
from grader.notation.staged_text import join_stages

_LONGEST_USED = 4_000
_LONGEST_WORD = {"derivation": 60, "cyk": 20, "run": 40}  # The later kinds' own limits.

_NOUNS = {"grammar": "grammar", "pda": "automaton", "machine": "machine"}
_USES: dict[Use, str] = {
    "derivation": "a derivation of {word} in your {noun}",
    "cyk": "the CYK table of {word} for your {noun}",
    "first": "the FIRST sets of your {noun}",
    "follow": "the FOLLOW sets of your {noun}",
    "ll1": "the LL(1) table of your {noun}",
    "run": "the run of your {noun} on {word}",
}
_NOTATIONS = {
    "derivation": "Write a derivation as in X => pY => pq.",
    "cyk": "Write a line of the table for each length of substring, from 1 up, as in {X} {Y,Z} {}.",
    "first": "Write a line for each variable, as in FIRST(X) = {p, ε}.",
    "follow": "Write a line for each variable, as in FOLLOW(X) = {p, $}.",
    "ll1": "Write a line for each entry of the table, as in M[X, p] = X -> p Y. $ is the end of the input.",
    "pda": "Write a run as in (p, xy, Z) ⊢ (q, y, XZ): the state, the unread input, and the stack with its "
    "top on the left. It must accept if some run does.",
    "machine": "Write a run as in p xy ⊢ X q y, with the state before the symbol under the head. "
    "It must accept if some run does.",
}


def _as_code(word: str) -> str:
    """In Markdown. Backslashes would not do, since \\( begins a formula."""
    return f"`` {word} ``" if "`" in word else f"`{word}`"


@runtime_checkable
class _HasConventions(Protocol):
    """A kind whose answers mean nothing without the task's conventions, and that can spell those out."""

    def as_typed(self, answer: str) -> str: ...


class ApplyAssignment(ApplyKeys):
    """Build a grammar or a machine, then derive, parse or run words with that same one."""

    @property
    def _uses(self) -> list[tuple[str, str]]:
        """Each later part's word, and what the part asks for."""
        return [(word, self._asked(word)) for word in self.words or [""]]

    def _asked(self, word: str) -> str:
        return _USES[self.then].format(word=word, noun=_NOUNS[self.answer])

    def task(self) -> Task:
        task, asked = self.building.task(), [asked for _, asked in self._uses]
        in_prose = ", and ".join(self._asked(_as_code(word)) for word, _ in self._uses)
        return Task(
            statement=self.prompt or f"{task.statement} Then give {in_prose}.",
            rules=[
                *task.rules,
                _NOTATIONS[self.answer if self.then == "run" else self.then],
                "The parts count equally, and none earns more than the first.",
            ],
            exhibits=task.exhibits,
            input="parts",
            labels=[f"your {_NOUNS[self.answer]}", *asked],
            hint=f"{task.hint} In a file, put a line --- between the parts.",
            example=task.example,
            buttons=list(dict.fromkeys([*task.buttons, "⊢" if self.then == "run" else "ε"])),
        )

    def _parts(self, answer: str) -> list[str]:
        return split_parts(answer, 1 + len(self._uses))

    def _later_part(self, first: str, word: str) -> Assignment:
        """The part as a task on the student's own work, read as the first part reads it."""
        if isinstance(self.building, GrammarAnswer):
            first = write_grammar(self.building.standard.read(first).grammar)
        elif self.answer == "grammar":
            first = write_grammar(read_grammar(first).grammar)
        elif isinstance(self.building, _HasConventions):
            first = self.building.as_typed(first)
        if len(first) > _LONGEST_USED and self.answer == "grammar":
            raise AssignmentError("The grammar is too large to work with by hand.")
        return self.using(first, word)

    def mark(self, answer: str) -> Report:
        first, *later = self._parts(answer)
        reports = [self.building.mark(first)]
        for text, (word, asked) in zip(later, self._uses, strict=True):
            if not text.strip():
                reports.append(unmarked("part-missing", f"Your answer lacks {asked}."))
                continue
            try:
                reports.append(self._later_part(first, word).mark(text))
            except AssignmentError:
                reports.append(self._not_checked(reports[0], asked))
        return combined(reports)

    def _not_checked(self, first: Report, asked: str) -> Report:
        """With a right first part only a limit can be the cause, and that is no fault of the student's."""
        if first.verdict == "incorrect":
            return unmarked("part-not-checked", f"We cannot check {asked} until the first part is right.")
        return Report(verdict="undecided", score=0, summary=f"We could not check {asked}.")

    def preview(self, answer: str) -> Preview:
        first, *later = self._parts(answer)
        preview = self.building.preview(first)
        warnings = list(preview.warnings)
        for text, (word, asked) in zip(later, self._uses, strict=True):
            if not text.strip():
                warnings.append(f"You have not given {asked} yet.")
            else:
                with suppress(AssignmentError):
                    self._later_part(first, word).preview(text)
        return preview.model_copy(update={"warnings": warnings})

    def try_word(self, answer: str, word: str) -> Preview | None:
        return self.building.try_word(self._parts(answer)[0], word)

    def _model_parts(self) -> list[Assignment]:
        first = self.building.solve()
        try:
            return [self._later_part(first, word) for word, _ in self._uses]
        except AssignmentError as error:
            raise AssignmentError(re.sub(r"^word:", "words:", str(error))) from error

    def solve(self) -> str:
        return join_stages([part.solve().strip("\n") for part in (self.building, *self._model_parts())])

    def working(self) -> list[WorkedStep]:
        return [step for part in (self.building, *self._model_parts()) for step in part.working()]

    def concerns(self) -> list[Concern]:
        found = self.building.concerns()
        if any(concern.severity == "error" for concern in found):
            return found
        try:
            self.building.solve()
        except AssignmentError:
            return found + self._word_concerns()  # The first part has said that there is no model answer.
        return found + solution_concerns(self, supplied=False)

    def _word_concerns(self) -> list[Concern]:
        """A word that no answer could be used on would leave every right one undecided."""
        if self.pda or not self.words:
            return []
        language = GivenLanguage.read({"set": self.set, "grammar": self.grammar}, None)
        try:
            longest = max(len(read_word(word, language.alphabet)) for word in self.words)
        except NotationError as error:
            return [Concern(severity="error", message=f"words: {error.cause}")]
        if longest > (limit := _LONGEST_WORD[self.then]):
            return [Concern(severity="error", message=f"words: each may have at most {limit} symbols.")]
        return []
