"""Puts the reports on the parts of the evidence together."""

from grader.exercises import credit
from grader.exercises.kinds.classify.descriptions import mark_description
from grader.exercises.kinds.classify.evidence import Evidence
from grader.exercises.kinds.classify.known_class import KnownClass
from grader.exercises.questions.marks import incorrect
from grader.exercises.report import Finding, Report
from grader.exercises.wording import listed
from grader.notation.pumping.classifications import LanguageClass

_WRONG_CLASS = Finding(
    code="wrong-class",
    level="location",
    title="The wrong class",
    message="No evidence could show this class. List some words of the language, and think again.",
)
IN_DOUBT = "That conflicts with the model answer, so your instructor will look at it."


def mark_evidence(known: KnownClass, evidence: Evidence, authors: LanguageClass | None) -> Report:
    """`authors` is the class in the key `solution`, if there is one."""
    description = (
        mark_description(known, evidence.description, evidence.claim) if evidence.description else None
    )
    argument = known.arguments_for(evidence.claim).mark(evidence.argument) if evidence.argument else None
    parts = [report for report in (description, argument) if report]
    sentences = [report.summary for report in parts]
    findings = [finding for report in parts for finding in report.findings]
    if evidence.missing:
        sentences.append(f"Your answer lacks {listed(evidence.missing)}.")
        message = f"A class counts only with evidence for it. Give {listed(evidence.missing)}."
        findings.append(
            Finding(code="evidence-missing", level="verdict", title="Evidence is missing", message=message)
        )
    if not parts:
        return incorrect(" ".join(sentences), credit.for_guess("names a class with no evidence"), findings)

    verdicts = {report.verdict for report in parts}
    has_fault = bool(evidence.missing) or "incorrect" in verdicts
    is_wrong = _is_wrong(known, evidence, description, authors)
    if is_wrong and has_fault:
        findings = [_WRONG_CLASS, *findings]
        report = incorrect(" ".join(sentences), credit.for_guess("argues for the wrong class"), findings)
    elif is_wrong or "undecided" in verdicts:
        summary = " ".join([*sentences, *[IN_DOUBT] * is_wrong])
        report = Report(verdict="undecided", score=0, summary=summary, findings=findings)
    elif has_fault:
        report = incorrect(" ".join(sentences), _credit(evidence.claim, description, argument), findings)
    else:
        report = Report(verdict="correct", score=1, summary=" ".join(sentences), findings=findings)
    return report.model_copy(update={"language": description and description.language})


def _is_wrong(
    known: KnownClass, evidence: Evidence, description: Report | None, authors: LanguageClass | None
) -> bool:
    """Whether the claim is wrong, as far as we can tell. Right evidence of its own can settle that."""
    if description and description.verdict == "correct" and evidence.description:
        if evidence.claim == "context-free" and evidence.description.language.automaton:
            return True  # The grammar is a regular one.
        if evidence.claim == "regular" and description.language and description.language.proved:
            return False
    return evidence.claim != authors if authors else known.rules_out(evidence.claim)


def _credit(claim: LanguageClass, description: Report | None, argument: Report | None) -> credit.Credit:
    if claim != "context-free":
        only = description or argument
        assert only is not None
        return credit.Credit(credit.whole_percent(only.score), only.score_reason or "")
    grammar, pumping = (credit.whole_percent(part.score) if part else 0 for part in (description, argument))
    percent = (grammar + pumping + 1) // 2
    working = f"The grammar earns {grammar}% and the pumping argument {pumping}%, which makes {percent}%"
    return credit.capped(percent, working)
