"""Marking a conversion stage by stage, each against the student's own stage before it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from grader.exercises.credit import is_trivial
from grader.exercises.form_check import FormCheck
from grader.exercises.grammar_marking import mark_grammar
from grader.exercises.report import Finding, FormReport, LanguageReport, Report, Verdict
from grader.exercises.standard import Standard
from grader.exercises.wording import listed
from grader.formal.forms import Form, Reason, faults
from grader.formal.grammar import Grammar
from grader.notation.reading import Reading

_NEARLY_ALL = 0.99


class MarkedStage(NamedTuple):
    number: int
    report: Report
    counts: bool
    """False for a stage with no work in it, so that copying a grammar down earns nothing."""


def following(previous: Grammar, stage: Standard, before: Standard | None) -> Standard:
    """A stage's standard, with the previous stage's grammar in place of the given one."""
    # Once ε was due to go, keeping it has been charged for.
    charged = before is not None and before.empty_word == "drop"
    empty_word = "either" if charged else stage.empty_word
    return replace(stage, reference=previous, given=(previous,), empty_word=empty_word)


def mark_stages(readings: Sequence[Reading], standards: Sequence[Standard]) -> Report:
    """Each standard holds a stage's forms and the given grammar."""
    stages = list(_marked(readings, standards))
    wrong = [stage for stage in stages if stage.report.verdict == "incorrect"]
    doubtful = [stage for stage in stages if stage.report.verdict == "undecided"]
    verdict: Verdict = "incorrect" if wrong else "undecided" if doubtful else "correct"
    language = _language([stage.report.language for stage in stages if stage.report.language])
    forms = [stage.report.form for stage in stages if stage.report.form]
    form = FormReport(ok=all(f.ok for f in forms), violations=[v for f in forms for v in f.violations])

    score, reason = float(verdict == "correct"), None
    if wrong:
        counted = [stage for stage in stages if stage.counts]
        score = min(_NEARLY_ALL, round(fmean(stage.report.score for stage in counted), 2))
        shares = listed([f"{stage.report.score:.0%} for stage {stage.number}" for stage in counted])
        reason = f"The score is the average over the stages that had work in them: {shares}."
    return Report(
        verdict=verdict,
        score=score,
        summary=_summary(wrong or doubtful, language),
        score_reason=reason,
        form=None if form.ok and len(forms) < len(stages) else form,
        language=language,
        findings=[finding for stage in stages for finding in _findings(stage)],
    )


def _marked(readings: Sequence[Reading], standards: Sequence[Standard]) -> Iterator[MarkedStage]:
    previous = standards[0].reference
    before: Standard | None = None
    excused: frozenset[Reason] = frozenset()
    forms_so_far: list[Form] = []
    strayed = False
    for number, (reading, stage) in enumerate(zip(readings, standards, strict=True), 1):
        standard = replace(following(previous, stage, before), excused=excused)
        report = mark_grammar(reading, standard)
        if _differs(report) and (strayed or (number > 1 and report.language and report.language.extra == [])):
            # Coming back to the given language mends a slip; it is not a second one.
            mended = mark_grammar(reading, replace(stage, excused=excused))
            report = report if _differs(mended) else mended
        strayed = strayed or _differs(report)
        had_work = not FormCheck(previous, standard).ok and not (strayed and is_trivial(previous))
        yield MarkedStage(number, report, counts=had_work or report.verdict != "correct")

        previous, before = reading.grammar, stage
        forms_so_far += [form for form in stage.forms if form not in forms_so_far]
        left = {fault.reason for form in forms_so_far for fault in faults(previous, form)}
        excused = frozenset(left & (excused | {fault.reason for fault in standard.faults(previous)}))


def _differs(report: Report) -> bool:
    return report.language is not None and report.language.equal is False


def _language(languages: list[LanguageReport]) -> LanguageReport:
    """The first difference, or else the weakest link of the chain."""
    for outcome in (False, None):
        for language in languages:
            if language.equal is outcome:
                return language
    unproved = [language for language in languages if not language.proved]
    return min(unproved, key=lambda language: language.checked_length or 0, default=languages[-1])


def _summary(faulty: list[MarkedStage], language: LanguageReport) -> str:
    if not faulty:
        if language.proved:
            return "Every stage has its form, and is proved to keep the language."
        return f"Every stage has its form, and agrees on all words up to length {language.checked_length}."
    first, *others = faulty
    summary = f"Stage {first.number}: {first.report.summary}"
    if others:
        numbers = listed([str(stage.number) for stage in others])
        summary += f" See also {'stage' if len(others) == 1 else 'stages'} {numbers}."
    return summary


def _findings(stage: MarkedStage) -> Iterator[Finding]:
    report = stage.report
    against = "the given grammar" if stage.number == 1 else f"your stage {stage.number - 1}"
    message = f"Stage {stage.number} is {report.verdict}, starting from {against}."
    if report.verdict != "correct":
        message = " ".join(filter(None, [message, report.summary, report.score_reason]))
    yield Finding(code=f"stage-{report.verdict}", level="counterexamples", message=message)
    for finding in report.findings:
        yield finding.model_copy(update={"message": f"Stage {stage.number}: {finding.message}"})
