"""The report on an automaton or a regular expression: an exact verdict, and partial credit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from grader.exercises.credit import Credit
from grader.exercises.report import MOST_VIOLATIONS, Finding, FormReport, LanguageReport, Report, Violation
from grader.exercises.wording import spelled
from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton
from grader.formal.regular.automaton_comparison import Difference, shortest_difference

COMPARING_BUDGET = 4_000_000
MOST_CAUSES = 3


@dataclass(frozen=True)
class AnswerAutomaton:
    """A readable answer, as an automaton."""

    noun: str
    verb: str
    automaton: Automaton
    violations: Sequence[Violation] = ()

    def is_incorrect(self, difference: Difference) -> bool:
        return bool(self.violations) or difference.equal is False


def difference_from(reference: Automaton, automaton: Automaton) -> Difference:
    return shortest_difference(reference, automaton, Budget(COMPARING_BUDGET))


def is_near(corrections: int, size: int) -> bool:
    """Whether causes may be named. With more corrections, an unrelated answer may be that close by chance."""
    return 4 * corrections <= size + 1


def repair_finding(instructions: Sequence[str], outcome: str, lines: list[int]) -> Finding:
    if len(instructions) == 1:
        message = f"{instructions[0]} With that, {outcome}."
    else:
        steps = " ".join(f"({number}) {text}" for number, text in enumerate(instructions, 1))
        message = f"{steps} With these, made in this order, {outcome}."
    return Finding(code="repair", level="repair", title="A repair", message=message, lines=lines)


def report_on(
    written: AnswerAutomaton,
    difference: Difference,
    findings: Iterable[Finding],
    credit: Credit | None = None,
) -> Report:
    """`credit` is given exactly when the answer is incorrect."""
    report = Report(
        verdict="undecided",
        score=0,
        summary=_summary(written, difference),
        form=FormReport(ok=not written.violations, violations=list(written.violations[:MOST_VIOLATIONS])),
        language=LanguageReport(
            equal=difference.equal,
            proved=difference.equal is not None,
            checked_length=difference.checked_length,
            missing=None if difference.missing is None else list(difference.missing),
            extra=None if difference.extra is None else list(difference.extra),
        ),
        findings=list(findings),
    )
    if credit:
        return report.model_copy(
            update={"verdict": "incorrect", "score": credit.score, "score_reason": credit.reason}
        )
    return report.model_copy(update={"verdict": "correct", "score": 1.0}) if difference.equal else report


def _summary(written: AnswerAutomaton, difference: Difference) -> str:
    subject, verb = f"Your {written.noun}", written.verb
    does = f"{verb}es" if verb.endswith("ch") else f"{verb}s"
    faults = []
    if difference.missing is not None:
        faults.append(f"does not {verb} {spelled(difference.missing)}, which is in the language")
    if difference.extra is not None:
        faults.append(f"{does} {spelled(difference.extra)}, which is not in the language")
    if faults:
        language = f"{subject} {', and '.join(faults)}."
    elif difference.equal:
        language = f"{subject} {does} exactly the right words."
    else:
        language = f"{subject} could not be compared on all words, as that takes too many states."
    if not written.violations:
        return language
    first, others = written.violations[0], len(written.violations) - 1
    more = f" There {'is 1 more fault' if others == 1 else f'are {others} more faults'} of form." * bool(
        others
    )
    return f"{language} It is not in the form asked for, at {first.rule}: {first.message}{more}"
