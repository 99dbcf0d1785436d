"""Findings that show why an answer's language is wrong."""

from grader.exercises.exhibits import WordExhibit
from grader.exercises.report import Finding
from grader.exercises.standard import Standard
from grader.exercises.wording import spelled
from grader.formal.comparison import Comparison
from grader.formal.grammar import Word
from grader.notation.reading import Reading


def language_findings(reading: Reading, standard: Standard, comparison: Comparison) -> list[Finding]:
    """None unless the languages differ. The reference may appear in them only if `standard.is_shown`."""
    findings = []
    if (word := comparison.missing) is not None:
        message = f"The language contains {spelled(word)}, but your grammar cannot derive it."
        findings.append(_about_word("missing-word", message, word))
    if (word := comparison.extra) is not None:
        dropped = not word and standard.empty_word == "drop"
        why = "this task asks you to leave out" if dropped else "is not in the language"
        findings.append(
            _about_word("extra-word", f"Your grammar derives {spelled(word)}, which {why}.", word)
        )
    return findings


def _about_word(code: str, message: str, word: Word) -> Finding:
    return Finding(
        code=code, level="counterexamples", message=message, exhibits=[WordExhibit(word=list(word))]
    )
