"""Marking a set against the language of a grammar, an expression or an automaton."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from grader.exercises import credit
from grader.exercises.credit import Credit, Strictness
from grader.exercises.exhibits import DerivationExhibit, Exhibit, glyphs
from grader.exercises.given_language import GivenLanguage, set_exhibit
from grader.exercises.kinds.describe.restating import restates
from grader.exercises.report import Finding, LanguageReport, Report
from grader.exercises.wording import in_backticks, listed, quoted_word, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.finiteness import is_finite
from grader.formal.grammar import Grammar, Word
from grader.formal.parsing.cyk import leftmost_derivation, parse_tree
from grader.formal.sets import syntax as s
from grader.formal.sets.comparison import agreement_of, compare_languages
from grader.formal.sets.edits import SetEdit, size_of_set
from grader.formal.sets.membership import Membership
from grader.formal.sets.repair import repair_set
from grader.formal.sets.to_grammar import grammar_of_set
from grader.notation.grammars.writing import write_word
from grader.notation.sets.writing import write_part

EVERY_WORD = credit.for_guess("has every word")
_RESTATES = credit.for_guess("is a regular expression again, and not a description")
_REPAIR_WORK, _EVIDENCE_WORK = 1_200_000, 200_000
_CONFIRMING_EFFORT = 0.1
_MOST_DERIVATION_NODES = 120
# About the size of a model answer, so that padding a set makes no correction cheaper.
_USUAL_SIZE = 6


@dataclass(frozen=True)
class SetMarker:
    given: GivenLanguage
    noun: str
    length: int
    strictness: Strictness
    refuses_expression: bool

    @property
    def reference(self) -> Grammar:
        assert self.given.grammar is not None
        return self.given.grammar

    def pricing(self, size: int) -> int:
        return credit.sizing(size, _USUAL_SIZE)

    def is_restated_by(self, answer: s.SetLanguage) -> bool:
        return self.refuses_expression and restates(answer, lambda part: bool(self.quick_compare(part).equal))

    def quick_compare(self, answer: s.SetLanguage) -> Comparison:
        return compare_languages(self.reference, answer, self.length, effort=_CONFIRMING_EFFORT)

    def mark(self, answer: s.SetLanguage) -> Report:
        if self.is_restated_by(answer):
            message = "Say what the words have in common, with exponents or with conditions on w."
            finding = Finding(code="restated", level="verdict", title="Not a description", message=message)
            summary = "Your answer is a regular expression, but the task is to describe the words."
            return Report(
                verdict="incorrect",
                score=0,
                summary=summary,
                score_reason=_RESTATES.reason,
                findings=[finding],
            )
        comparison = self.given.compare(answer, self.length)
        language = LanguageReport.of(comparison)
        summary = _summary(comparison)
        if comparison.equal is not False:
            is_right = bool(comparison.equal)
            return Report(
                verdict="correct" if is_right else "undecided",
                score=is_right,
                summary=summary,
                language=language,
            )
        earned, edits = self._credit(answer, comparison)
        findings = [*([_repair(edits, answer)] if edits else []), *self._counterexamples(answer, comparison)]
        return Report(
            verdict="incorrect",
            score=earned.score,
            summary=summary,
            score_reason=earned.reason,
            language=language,
            findings=findings,
        )

    def _credit(self, answer: s.SetLanguage, comparison: Comparison) -> tuple[Credit, Sequence[SetEdit]]:
        shares = agreement_of(self.reference, answer)
        if shares == (1, 0):
            return EVERY_WORD, ()
        grammar = grammar_of_set(answer)
        if grammar and is_finite(grammar) and not is_finite(self.reference) and not _has_variables(answer):
            return credit.for_word_list(credit.for_agreement(*shares, why=credit.ONLY_LISTS_WORDS)), ()
        edits = repair_set(answer, self.reference, comparison, self.quick_compare, Budget(_REPAIR_WORK))
        if edits is None:
            return credit.for_agreement(*shares), ()
        size = self.pricing(size_of_set(edits[-1].result))
        by_words = credit.for_agreement(*shares, why=credit.REPAIR_DOES_THE_WORK)
        # Three corrections turn almost any short set into any other.
        if credit.is_mostly_corrections(len(edits) + (len(edits) > 2), size):
            return by_words, ()
        corrected = credit.for_corrections(len(edits), size, self.strictness)
        return max(corrected, by_words, key=lambda earned: earned.percent), edits

    def _counterexamples(self, answer: s.SetLanguage, comparison: Comparison) -> Iterator[Finding]:
        if (word := comparison.missing) is not None:
            yield Finding(
                code="missing-word",
                level="counterexamples",
                title="A missing word",
                message=f"The {self.noun}'s language contains {quoted_word(word)}, but your set does not.",
                exhibits=self._derivation(word),
            )
        if (word := comparison.extra) is not None:
            yield Finding(
                code="extra-word",
                level="counterexamples",
                title="An extra word",
                message=f"Your set contains {quoted_word(word)}{_values(answer, word)}, "
                f"but the {self.noun}'s language does not.",
            )

    def _derivation(self, word: Word) -> list[Exhibit]:
        with suppress(BudgetSpentError):
            tree = (
                parse_tree(self.reference, word, Budget(_EVIDENCE_WORK))
                if self.given.key == "grammar"
                else None
            )
            if tree and sum(1 for _ in tree.preorder()) <= _MOST_DERIVATION_NODES:
                forms = [glyphs(form) for form in leftmost_derivation(tree)]
                return [DerivationExhibit(caption="Its derivation in the given grammar", forms=forms)]
        return []


def _has_variables(answer: s.SetLanguage) -> bool:
    return any(node.variables for node in answer.expression.walk())


def _values(answer: s.SetLanguage, word: Word) -> str:
    """Say which values of the variables spell the word, as in " (with n = 2 and m = 0)"."""
    if isinstance(builder := answer.expression, s.Builder) and not builder.pattern.name:
        with suppress(BudgetSpentError):
            values = Membership(answer.alphabet, Budget(_EVIDENCE_WORK)).witness(builder, word)
            said = [f"{name} = {x if isinstance(x, int) else write_word(x)}" for name, x in values.items()]
            return f" (with {listed(said)})" if said else ""
    return ""


def _summary(comparison: Comparison) -> str:
    if comparison.equal is None:
        reach = f"could be checked only up to length {comparison.checked_length}"
        reach = reach if comparison.checked_length else "is too costly to check"
        return f"Your set {reach}. Your instructor will look at it."
    if comparison.equal and comparison.proved:
        return "Your set has exactly the right words: this is proved for every length."
    if comparison.equal:
        length = comparison.checked_length
        return f"Your set has the right words: this is checked for every length up to {length}."
    clauses = [f"lacks {spelled(word)}" for word in [comparison.missing] if word is not None]
    clauses += [
        f"contains {spelled(word)}, which it should not" for word in [comparison.extra] if word is not None
    ]
    return f"Your set {', and it '.join(clauses) or 'is wrong about words that are too long to write out'}."


def _repair(edits: Sequence[SetEdit], answer: s.SetLanguage) -> Finding:
    steps = []
    for edit in edits:
        old, new = (in_backticks(write_part(part)) if part else "" for part in edit[:2])
        steps.append(
            f"write {new} in place of {old}" if old and new else f"add {new}" if new else f"remove {old}"
        )
    return Finding(
        code="repair",
        level="repair",
        title="How to mend it",
        message=f"To make your set right, {', then '.join(steps)}.",
        exhibits=[set_exhibit(s.SetLanguage(edits[-1].result, answer.alphabet), "The corrected set")],
    )
