"""The report on a pushdown automaton."""

from dataclasses import replace
from itertools import islice

from grader.exercises.kinds.pda.standard import PdaStandard
from grader.exercises.pda_runs import counterexample_findings
from grader.exercises.reading_warnings import as_findings
from grader.exercises.report import (
    MOST_VIOLATIONS,
    Finding,
    FormReport,
    LanguageReport,
    Report,
    Verdict,
    Violation,
)
from grader.exercises.wording import spelled
from grader.formal.budget import Budget
from grader.formal.comparing.comparison import Comparison
from grader.formal.pushdown.automata import Move, Pda
from grader.formal.pushdown.comparison import tidy_grammar_of
from grader.formal.pushdown.determinism import competing_moves
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES, PdaReading
from grader.notation.machines.pushdown.writing import write_move, write_symbols

_CHOOSING_WORK = 60_000


def mark_pda(reading: PdaReading, standard: PdaStandard) -> Report:
    findings = as_findings(reading.warnings)
    if reading.is_acceptance_assumed:
        reading = replace(reading, pda=_as_it_does_best(reading.pda, standard))
        name = ACCEPTANCE_NAMES[reading.pda.acceptance]
        message = f"A JFLAP file does not say how it accepts. This one was taken to accept by {name}."
        findings.append(Finding(code="acceptance-assumed", level="verdict", message=message))
    pda = reading.pda
    grammar = tidy_grammar_of(pda)
    comparison = standard.compare(pda, grammar)
    pairs = islice(competing_moves(pda), MOST_VIOLATIONS) if standard.deterministic else ()
    violations = [_violation(*pair, reading) for pair in pairs]

    verdict: Verdict = "correct" if comparison.equal else "undecided"
    credit = None
    if violations or comparison.equal is False:
        # Imported here, so that a right answer need not wait for them.
        from grader.exercises.kinds.pda.credit import PdaCredit
        from grader.exercises.kinds.pda.repair_wording import repair_findings

        verdict = "incorrect"
        credit, repair = PdaCredit(standard, pda, grammar, comparison).judge()
        told = repair_findings(reading, repair, standard.deterministic) if repair else ()
        findings = [*counterexample_findings(pda, comparison), *told, *findings]
    sentences = [_language_sentence(comparison)]
    if violations:
        sentences.append(f"It is not deterministic. {violations[0].message}")
    elif verdict == "undecided":
        sentences.append("Your instructor will look at it.")
    return Report(
        verdict=verdict,
        score=credit.score if credit else float(verdict == "correct"),
        summary=" ".join(sentences),
        score_reason=credit.reason if credit else None,
        form=FormReport(ok=not violations, violations=violations),
        language=LanguageReport.of(comparison),
        findings=findings,
    )


def _as_it_does_best(pda: Pda, standard: PdaStandard) -> Pda:
    """The automaton with the first way of accepting that no word of the sample speaks against."""
    ways = (replace(pda, acceptance=acceptance) for acceptance in ACCEPTANCE_NAMES)
    return next((way for way in ways if not standard.refuted_by_sample(way, Budget(_CHOOSING_WORK))), pda)


def _violation(one: Move, other: Move, reading: PdaReading) -> Violation:
    read, top = max(one.read, other.read, key=len), max(one.pop, other.pop, key=len)
    facts = [f"{write_symbols(read)} comes next"] * bool(read) + [f"{write_symbols(top)} is on top"] * bool(
        top
    )
    when = f"when {' and '.join(facts)}" if facts else "always"
    message = f"In {one.source}, both {write_move(one)} and {write_move(other)} apply {when}."
    return Violation(
        form="deterministic",
        line=reading.lines.get(other),
        rule=write_move(other),
        message=message,
        reasons=["competing-moves"],
    )


def _language_sentence(comparison: Comparison) -> str:
    faults = []
    if comparison.missing is not None:
        faults.append(f"does not accept {spelled(comparison.missing)}, which is in the language")
    if comparison.extra is not None:
        faults.append(f"accepts {spelled(comparison.extra)}, which is not in the language")
    if comparison.equal is False:
        return f"Your automaton {', and '.join(faults) or 'is wrong on words too long to write out'}."
    if comparison.equal is None:
        if not comparison.checked_length or comparison.checked_length < 1:
            return "Your automaton is too costly for its language to be checked."
        return f"Your automaton could be checked only up to length {comparison.checked_length}."
    if comparison.proved:
        return "Your automaton accepts exactly the right words: this is proved for every length."
    return (
        "Your automaton accepts the right words: "
        f"this is checked for every length up to {comparison.checked_length}."
    )
