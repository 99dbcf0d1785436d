"""Marking a conversion stage by stage, each against the student's own stage before it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from grader.exercises.credit import MOST_WITHOUT_REPAIR, Credit, for_stages, whole_percent
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.report import Finding, FormReport, LanguageReport, Report, Verdict, Violation
from grader.exercises.wording import listed
from grader.formal.comparing.comparison import MOST_WORK, Comparison
from grader.formal.forms import Form, Reason, faults
from grader.formal.grammar import Grammar
from grader.notation.grammars.reading import GrammarReading

# The stages share less work than one comparison gets, since each is also read, checked and explained.
_SHARED_EFFORT = 0.8
# Enough for the quick proof that settles most stages, when earlier ones have spent nearly everything.
_LEAST_EFFORT = 0.03
# For the repairs of all stages together.
_REPAIR_EFFORT = 2.4


class MarkedStage(NamedTuple):
    number: int
    report: Report
    counts: bool
    """False for a stage with no work in it, so that copying a grammar down earns nothing."""
    held_by: int | None
    """The earlier stage that left the language with no repair, and whose score this one cannot pass."""


class _Allowance:
    """The work that the stages' comparisons share. Only the last may take more than half of what is left."""

    def __init__(self) -> None:
        self._left = _SHARED_EFFORT * MOST_WORK

    def compare(self, standard: Standard, answer: Grammar, *, is_last: bool) -> Comparison:
        effort = max(_LEAST_EFFORT, self._left / MOST_WORK / (1 if is_last else 2))
        comparison = replace(standard, effort=effort).compare(answer)
        self._left -= comparison.work
        return comparison


def following(previous: Grammar, stage: Standard, before: Standard | None) -> Standard:
    """A stage's standard, with the previous stage's grammar in place of the given one."""
    # If ε had to go in the stage before, keeping it has already cost points there.
    charged = before is not None and before.empty_word == "drop"
    empty_word = "either" if charged else stage.empty_word
    return replace(stage, reference=previous, given=(previous,), empty_word=empty_word)


def mark_stages(
    readings: Sequence[GrammarReading], standards: Sequence[Standard], *, partial_credit: bool = True
) -> Report:
    """Report on all stages. Each standard has that stage's forms, and the given grammar as its reference."""
    stages = list(_marked(readings, standards))
    wrong = [stage for stage in stages if stage.report.verdict == "incorrect"]
    doubtful = [stage for stage in stages if stage.report.verdict == "undecided"]
    verdict: Verdict = "incorrect" if wrong else "undecided" if doubtful else "correct"
    language = _language([stage.report.language for stage in stages if stage.report.language])
    forms = [stage.report.form for stage in stages if stage.report.form]
    form = FormReport(ok=all(f.ok for f in forms), violations=[v for s in stages for v in _violations(s)])

    score, reason = float(verdict == "correct"), None
    if wrong:
        credit = _credit(stages)
        score, reason = credit.score, credit.reason
    return Report(
        verdict=verdict,
        score=score,
        summary=_summary(wrong or doubtful, language),
        score_reason=reason,
        form=None if form.ok and len(forms) < len(stages) else form,
        language=language,
        findings=[finding for stage in stages for finding in _findings(stage, partial_credit)],
    )


def _marked(readings: Sequence[GrammarReading], standards: Sequence[Standard]) -> Iterator[MarkedStage]:
    previous = standards[0].reference
    before: Standard | None = None
    excused: frozenset[Reason] = frozenset()
    forms_so_far: list[Form] = []
    strayed, allowance = False, _Allowance()
    lost_in: int | None = None
    for number, (reading, stage) in enumerate(zip(readings, standards, strict=True), 1):
        compare = partial(allowance.compare, answer=reading.grammar, is_last=number == len(standards))
        standard = replace(following(previous, stage, before), excused=excused, called=_name_before(number))
        held_to, comparison = standard, compare(standard)
        if comparison.equal is False and (strayed or (number > 1 and comparison.extra == ())):
            # Coming back to the given language mends a slip; it is not a second one.
            original = replace(stage, excused=excused)
            if (mended := compare(original)).equal is not False:
                held_to, comparison, lost_in = original, mended, None
        effort = 0 if lost_in else min(1, _REPAIR_EFFORT / len(standards))
        report = mark_grammar(reading, held_to, effort=effort, comparison=comparison)
        strayed = strayed or comparison.equal is False
        # Losing most of the grammar must not make the later stages' work vanish from the average.
        had_work = bool(lost_in) or not FormCheck(previous, standard).ok
        yield MarkedStage(number, report, had_work or report.verdict != "correct", lost_in)
        if not lost_in and comparison.equal is False and whole_percent(report.score) <= MOST_WITHOUT_REPAIR:
            lost_in = number

        previous, before = reading.grammar, stage
        forms_so_far += [form for form in stage.forms if form not in forms_so_far]
        left = {fault.reason for form in forms_so_far for fault in faults(previous, form)}
        excused = frozenset(left & (excused | {fault.reason for fault in standard.faults(previous)}))


def _credit(stages: list[MarkedStage]) -> Credit:
    percents = {stage.number: whole_percent(stage.report.score) for stage in stages}
    held = {stage.number: stage.held_by for stage in stages if stage.held_by}
    percents |= {number: percents[by] for number, by in held.items() if percents[by] < percents[number]}
    return for_stages(
        {s.number: percents[s.number] for s in stages if s.counts}, min(held.values(), default=None)
    )


def _name_before(number: int) -> str:
    return "the given grammar" if number == 1 else f"your stage {number - 1}"


def _language(languages: list[LanguageReport]) -> LanguageReport:
    """The first stage that differs or is undecided, or else the one that was checked least far."""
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
        return (
            "Every stage has its form, and keeps the language: "
            f"this is checked for every length up to {language.checked_length}."
        )
    first, *others = faulty
    summary = f"Stage {first.number}: {first.report.summary}"
    if others:
        numbers = listed([str(stage.number) for stage in others])
        summary += f" See also {'stage' if len(others) == 1 else 'stages'} {numbers}."
    return summary


def _violations(stage: MarkedStage) -> Iterator[Violation]:
    """The stage's violations, each naming the stage, since a blank stage shares the lines of the last."""
    for violation in stage.report.form.violations if stage.report.form else ():
        texts = {"message": violation.message, "brief": violation.brief}
        yield violation.model_copy(
            update={key: text and f"Stage {stage.number}: {text}" for key, text in texts.items()}
        )


def _findings(stage: MarkedStage, partial_credit: bool) -> Iterator[Finding]:
    report = stage.report
    message = f"It is {report.verdict}, starting from {_name_before(stage.number)}."
    if report.verdict != "correct":
        reason = report.score_reason if partial_credit and not stage.held_by else None
        message = " ".join(filter(None, [message, report.summary, reason]))
    name = f"Stage {stage.number}"
    yield Finding(code=f"stage-{report.verdict}", level="counterexamples", title=name, message=message)
    for finding in report.findings:
        yield finding.model_copy(update={"title": f"{name}: {finding.title}" if finding.title else name})
