"""The evidence that a language is in a class: an expression, an automaton or a grammar for it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from grader.exercises import credit
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.regex_answers import RegexAnswers
from grader.exercises.credit import Strictness
from grader.exercises.given_language import GivenLanguage
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.reading_warnings import as_findings
from grader.exercises.report import Finding, LanguageReport, Report
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar
from grader.formal.pumping.arguments import Argument
from grader.formal.pumping.game import Game
from grader.formal.pumping.scale import scale_of
from grader.formal.pumping.witnesses import telling_words
from grader.formal.sets.syntax import SetLanguage
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.pumping.classifications import LanguageClass

_LOOKS_LIKE_AUTOMATON = re.compile(
    r"<type>\s*fa\s*<|->|[→⟶δ]|\\(?:delta|to|xrightarrow)\b|\b(?:start|initial|final|accept)", re.IGNORECASE
)
_NOUNS = {"regex": "expression", "automaton": "automaton", "grammar": "grammar"}
_LENGTH = 8
_LONG_WORDS_WORK = 3_000_000


class Description(NamedTuple):
    text: str
    language: GivenLanguage


@dataclass(frozen=True)
class Descriptions:
    given: GivenLanguage
    language: SetLanguage
    strictness: Strictness

    def read(self, text: str, claim: LanguageClass) -> Description:
        alphabet = self.language.alphabet
        if claim != "regular":
            rules = read_grammar(text, alphabet)
            return Description(text, GivenLanguage("grammar", rules.grammar, rules.warnings))
        if _LOOKS_LIKE_AUTOMATON.search(text):
            typed = read_automaton(text, alphabet)
            return Description(text, GivenLanguage("automaton", typed.automaton, typed.warnings))
        written = read_regex(text, alphabet)
        return Description(text, GivenLanguage("regex", written.regex, written.warnings))

    def mark(self, answer: Description, authors: Description | None) -> Report:
        """Mark it as its own kind would, if the set compiles. Otherwise compare word by word.

        The author's evidence never makes an answer right, but a wrong one is repaired towards it.
        """
        if exact := self._against(self.given, answer):
            return exact
        own = answer.language
        compared = own.value if isinstance(own.value, Grammar) else own.automaton
        assert compared is not None
        report = self._report(own, self.given.compare(compared, _LENGTH))
        fuller = (
            self._against(authors.language, answer) if authors and report.verdict == "incorrect" else None
        )
        return fuller if fuller and fuller.verdict == "incorrect" else report

    def _against(self, reference: GivenLanguage, answer: Description) -> Report | None:
        alphabet = self.language.alphabet
        if answer.language.key == "grammar":
            if reference.grammar is None:
                return None
            standard = Standard(reference.grammar, strictness=self.strictness)
            return mark_grammar(read_grammar(answer.text, alphabet), standard)
        if reference.automaton is None:
            return None
        shared = (reference.automaton, reference.automaton, alphabet, True, self.strictness)
        if answer.language.key == "regex":
            return RegexAnswers(*shared, "union").mark(answer.text)
        demands = Demands("transition-graph", alphabet, word_edges=True, complete=False, minimal=False)
        return AutomatonAnswers(*shared, demands).mark(answer.text)

    def refuted(self, answer: Description, game: Game, argument: Argument) -> Report | None:
        """Find a long word that the answer gets wrong, from an argument that no such answer exists."""
        budget = Budget(_LONG_WORDS_WORK)
        with suppress(BudgetSpentError):
            for word, is_member in telling_words(game, argument, budget):
                if answer.language.contains(word, budget) != is_member:
                    missing, extra = (word, None) if is_member else (None, word)
                    return self._report(answer.language, Comparison(False, True, None, missing, extra))
        return None

    def _report(self, own: GivenLanguage, found: Comparison) -> Report:
        equal, subject = found.equal, f"Your {_NOUNS[own.key]}"
        if (
            equal
            and not found.proved
            and (found.checked_length or 0) < scale_of(self.language).horizon("regular")
        ):
            equal = None  # The set has numbers that such short words cannot test.
        faults = [
            *(
                []
                if found.missing is None
                else [f"leaves out {spelled(found.missing)}, which is in the language"]
            ),
            *([] if found.extra is None else [f"gives {spelled(found.extra)}, which is not in the language"]),
        ]
        findings = as_findings(own.warnings)
        if equal is False:
            summary = f"{subject} {', and '.join(faults) or 'has another language'}."
            findings.append(
                Finding(
                    code="other-language", level="counterexamples", title="Another language", message=summary
                )
            )
        elif equal is None:
            summary = f"{subject} could be checked only up to length {found.checked_length or 0}."
        else:
            how = (
                "proved for every length"
                if found.proved
                else f"checked for every length up to {found.checked_length}"
            )
            summary = f"{subject} gives the right words: this is {how}."
        return Report(
            verdict="undecided" if equal is None else "correct" if equal else "incorrect",
            score=bool(equal),
            summary=summary,
            score_reason=credit.for_guess("has another language").reason if equal is False else None,
            language=LanguageReport(
                equal=equal,
                proved=found.proved,
                checked_length=found.checked_length,
                missing=None if found.missing is None else list(found.missing),
                extra=None if found.extra is None else list(found.extra),
            ),
            findings=findings,
        )
