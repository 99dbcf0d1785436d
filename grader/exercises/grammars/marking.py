"""Marking one grammar against a standard."""

from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.standard import Standard
from grader.exercises.reading_warnings import as_findings
from grader.exercises.report import Finding, LanguageReport, Report, Verdict
from grader.exercises.wording import spelled
from grader.formal.comparing.comparison import Comparison
from grader.notation.grammars.reading import GrammarReading


def mark_grammar(
    reading: GrammarReading, standard: Standard, *, effort: float = 1, comparison: Comparison | None = None
) -> Report:
    """Report on a grammar. Form and language are both always checked, so that one attempt shows all faults.

    `effort` scales the search for a repair. With 0 there is none, and the answer is marked on its words.
    Pass `comparison` if the languages have been compared already.
    """
    check = FormCheck(reading.grammar, standard)
    comparison = comparison or standard.compare(reading.grammar)
    verdict = _verdict(check.ok, comparison.equal)
    credit = None
    diagnosis: list[Finding] = []
    if verdict == "incorrect":
        # Imported here, so that a right answer need not wait for it.
        from grader.exercises.grammars.diagnosis import diagnose

        credit, diagnosis = diagnose(reading, check, comparison, effort)

    sentences = [_language_sentence(comparison, standard), *check.sentences()]
    if verdict == "incorrect" and comparison.equal is not False:
        sentences.append(sentences.pop(0))  # What is wrong comes first.
    if verdict == "correct" and standard.forms and not check.ambiguity:
        sentences.insert(1, "It has the form that was asked for.")
    if verdict == "undecided":
        sentences.append("Your instructor will look at it.")
    return Report(
        verdict=verdict,
        score=credit.score if credit else float(verdict == "correct"),
        summary=" ".join(sentences),
        score_reason=credit.reason if credit else None,
        form=check.report(reading),
        language=LanguageReport.of(comparison),
        findings=[*diagnosis, *check.findings(), *as_findings(reading.warnings)],
    )


def _verdict(form_ok: bool | None, equal: bool | None) -> Verdict:
    if form_ok is False or equal is False:
        return "incorrect"
    return "correct" if form_ok and equal else "undecided"


def _language_sentence(comparison: Comparison, standard: Standard) -> str:
    if comparison.equal is False:
        return f"Your grammar {_difference(comparison)}."
    if comparison.equal is None:
        if comparison.checked_length is None or comparison.checked_length < 1:
            return "Your grammar is too costly for its language to be checked."
        return f"Your grammar could be checked only up to length {comparison.checked_length}."
    aside = (
        " (apart from ε)"
        if standard.is_shown and standard.has_empty_word and standard.empty_word != "keep"
        else ""
    )
    if comparison.proved:
        return f"Your grammar derives exactly the right words{aside}: this is proved for every length."
    return (
        f"Your grammar derives the right words{aside}: "
        f"this is checked for every length up to {comparison.checked_length}."
    )


def _difference(comparison: Comparison) -> str:
    clauses = []
    if comparison.missing is not None:
        clauses.append(f"cannot derive {spelled(comparison.missing)}")
    if comparison.extra is not None:
        clauses.append(f"derives {spelled(comparison.extra)}, which it should not")
    if clauses:
        return ", and it ".join(clauses)
    if comparison.unspelled == "missing":
        return "cannot derive some words of the language, which are too long to write out"
    return "derives words outside the language, which are too long to write out"
