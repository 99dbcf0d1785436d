"""Tasks that ask about one class only: whether the language is regular, or whether it is context-free."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from grader.exercises.assignment import Task
from grader.exercises.credit import for_guess
from grader.exercises.given_language import set_exhibit
from grader.exercises.kinds.classify.descriptions import mark_description
from grader.exercises.kinds.classify.evidence import Description, Evidence, described
from grader.exercises.kinds.classify.known_class import KnownClass
from grader.exercises.kinds.classify.marking import IN_DOUBT
from grader.exercises.pumping.showing import WORD_RULE
from grader.exercises.questions.marks import incorrect
from grader.exercises.report import Finding, Report
from grader.formal.regular.automata import trim
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.writing import write_automaton
from grader.notation.pumping.classifications import LanguageClass
from grader.notation.pumping.either_or import AskedClass, read_either_or
from grader.notation.pumping.reading import read_argument
from grader.notation.staged_text import join_stages

_DESCRIPTIONS = {"regular": "a regular expression or a finite automaton", "context-free": "a grammar"}
# The class of the full question whose argument uses the same lemma.
_NEXT_CLASS: dict[AskedClass, LanguageClass] = {"regular": "context-free", "context-free": "neither"}


@dataclass(frozen=True)
class OneClass:
    known: KnownClass
    asked: AskedClass
    solution: str | None

    def task(self, prompt: str) -> Task:
        asked = self.asked
        return Task(
            statement=prompt or f"Is this language {asked}? Give evidence.",
            rules=[
                f"If it is, give {_DESCRIPTIONS[asked]}. If not, use the {asked} pumping lemma.",
                f"A pumping argument is a word and one or more counts i. {WORD_RULE}",
                "An answer with no evidence earns nothing.",
            ],
            exhibits=[set_exhibit(self.known.language)],
            input="classify",
            labels=[asked, f"not {asked}"],
            hint=f"Write {asked} or not {asked}, then the evidence after a line ---.",
            example=f"not {asked}\n---\nword: c^p d^p e^p\npump: 0",
            buttons=["→", "|", "ε", "^"],
        )

    def read(self, answer: str) -> Evidence:
        """It has a description or an argument, never both. Its claim only chooses the lemma."""
        is_in_class, text = read_either_or(answer, self.asked)
        alphabet = self.known.language.alphabet
        if is_in_class:
            description = Description(text, described(text, self.asked, alphabet)) if text else None
            return Evidence(self.asked, description, None)
        argument = read_argument(text, alphabet, self.asked) if text else None
        return Evidence(_NEXT_CLASS[self.asked], None, argument)

    def claim_in_words(self, evidence: Evidence) -> str:
        return self.asked if evidence.claim == self.asked else f"not {self.asked}"

    def mark(self, answer: str) -> Report:
        claim, description, argument = self.read(answer)
        if description:
            report = mark_description(self.known, description, claim)
        elif argument:
            report = self.known.arguments_for(claim).mark(argument)
        else:
            message = "A class counts only with evidence for it."
            missing = Finding(code="evidence-missing", level="verdict", message=message)
            return incorrect(message, for_guess("names a class with no evidence"), [missing])
        is_proved = report.verdict == "correct" and report.language and report.language.proved
        if is_proved or self._is_in_class in (None, bool(description)) or report.verdict == "undecided":
            return report
        if report.verdict == "correct":
            summary = f"{report.summary} {IN_DOUBT}"
            return Report(verdict="undecided", score=0, summary=summary)
        return incorrect(report.summary, for_guess("argues for the wrong class"), report.findings)

    @cached_property
    def _is_in_class(self) -> bool | None:
        """What the model answer says, if there is one."""
        with suppress(NotationError):
            return read_either_or(self.solution or self.model_answer or "", self.asked).is_in_class
        return None

    @cached_property
    def model_answer(self) -> str | None:
        known = self.known
        if self.asked == "regular" and known.as_regular:
            return join_stages([self.asked, write_automaton(trim(known.as_regular.automaton))])
        if self.asked == "context-free" and known.given.grammar:
            return join_stages([self.asked, write_grammar(known.given.grammar)])
        against = known.arguments_against(self.asked)
        if against.model is None:
            return None
        return join_stages([f"not {self.asked}", against.write(against.model)])
