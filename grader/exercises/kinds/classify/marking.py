"""Puts the reports on the parts of the evidence together."""

from grader.exercises import credit
from grader.exercises.kinds.classify.evidence import Evidence, EvidenceChecker
from grader.exercises.questions.marks import incorrect
from grader.exercises.report import Finding, Report
from grader.exercises.wording import listed
from grader.formal.pumping.game import Game
from grader.notation.pumping.classifications import LanguageClass

_IN_DOUBT = "That conflicts with the model answer, so your instructor will look at it."


def mark_evidence(checker: EvidenceChecker, evidence: Evidence, authors: Evidence | None) -> Report:
    """`authors` is the key `solution`, if there is one."""
    description = _mark_description(checker, evidence, authors)
    argument = evidence.argument and checker.arguments_for(evidence.claim).mark(evidence.argument)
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
    is_proved = evidence.claim == "regular" and bool(
        description and description.language and description.language.proved
    )
    is_wrong = not (is_proved and not has_fault) and _is_wrong(checker, evidence, description, authors)
    if is_wrong and has_fault:
        message = "No evidence could show this class. List some words of the language, and think again."
        findings = [
            Finding(
                code="wrong-class", level="location", title="The wrong class", message=message, lines=[1]
            ),
            *findings,
        ]
        report = incorrect(" ".join(sentences), credit.for_guess("argues for the wrong class"), findings)
    elif is_wrong or "undecided" in verdicts:
        summary = " ".join([*sentences, *[_IN_DOUBT] * is_wrong])
        report = Report(verdict="undecided", score=0, summary=summary, findings=findings)
    elif has_fault:
        report = incorrect(" ".join(sentences), _credit(evidence.claim, description, argument), findings)
    else:
        report = Report(verdict="correct", score=1, summary=" ".join(sentences), findings=findings)
    return report.model_copy(update={"language": description and description.language})


def _mark_description(
    checker: EvidenceChecker, evidence: Evidence, authors: Evidence | None
) -> Report | None:
    """Short words may not tell an answer from the language, where a pumping argument does."""
    if evidence.description is None:
        return None
    report = checker.descriptions.mark(evidence.description, authors.description if authors else None)
    against = checker.arguments_against(evidence.claim)
    if report.language and not report.language.proved and against and against.model:
        game = Game(checker.language, against.lemma)
        return checker.descriptions.refuted(evidence.description, game, against.model) or report
    return report


def _is_wrong(
    checker: EvidenceChecker, evidence: Evidence, description: Report | None, authors: Evidence | None
) -> bool:
    """Whether we have reason to think that the language is in another class."""
    claim = evidence.claim
    if authors:
        return claim != authors.claim
    if claim != "regular" and checker.arguments_for(claim).is_hopeless:
        return True
    is_right = description is not None and description.verdict == "correct"
    if (
        claim == "context-free"
        and is_right
        and evidence.description
        and evidence.description.language.automaton
    ):
        return True  # The student's own grammar is a regular one.
    against = checker.arguments_against(claim)
    return against is not None and against.model is not None


def _credit(claim: LanguageClass, description: Report | None, argument: Report | None) -> credit.Credit:
    if claim != "context-free":
        only = description or argument
        assert only is not None
        return credit.Credit(credit.whole_percent(only.score), only.score_reason or "")
    grammar, pumping = (credit.whole_percent(part.score) if part else 0 for part in (description, argument))
    percent = (grammar + pumping + 1) // 2
    working = f"The grammar earns {grammar}% and the pumping argument {pumping}%, which makes {percent}%"
    return credit.capped(percent, working)
