"""The report on an automaton or a regular expression: an exact verdict, and partial credit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from grader.exercises.credit import automaton_score
from grader.exercises.grammars.violations import MOST_LISTED
from grader.exercises.report import Finding, FormReport, LanguageReport, Report, Violation
from grader.exercises.wording import spelled
from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton
from grader.formal.regular.automaton_comparison import Difference, shared_words, shortest_difference

COMPARING_BUDGET = 4_000_000
COUNTING_BUDGET = 300_000
COUNTED_LENGTH = 12


@dataclass(frozen=True)
class AnswerAutomaton:
    """A readable answer, as an automaton."""

    noun: str
    verb: str
    automaton: Automaton
    violations: Sequence[Violation] = ()
    form_work_done: float = 1


def difference_from(reference: Automaton, automaton: Automaton) -> Difference:
    return shortest_difference(reference, automaton, Budget(COMPARING_BUDGET))


def report_on(
    written: AnswerAutomaton,
    reference: Automaton,
    alphabet: Sequence[Terminal],
    difference: Difference,
    findings: Iterable[Finding],
) -> Report:
    report = Report(
        verdict="undecided",
        score=0,
        summary=_summary(written, difference),
        form=FormReport(ok=not written.violations, violations=list(written.violations[:MOST_LISTED])),
        language=LanguageReport(
            equal=difference.equal,
            proved=difference.equal is not None,
            checked_length=difference.checked_length,
            missing=None if difference.missing is None else list(difference.missing),
            extra=None if difference.extra is None else list(difference.extra),
        ),
        findings=list(findings),
    )
    if written.violations or difference.equal is False:
        score, reason = _credit(written, reference, alphabet, difference)
        return report.model_copy(update={"verdict": "incorrect", "score": score, "score_reason": reason})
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


def _credit(
    written: AnswerAutomaton, reference: Automaton, alphabet: Sequence[Terminal], difference: Difference
) -> tuple[float, str]:
    form = f"{written.form_work_done:.0%} of the work on the form is done"
    if difference.equal:
        return automaton_score(written.form_work_done), f"The language is right, and {form}."
    length = max(COUNTED_LENGTH, (difference.checked_length or 0) + 2)
    accepted, rejected = _agreements(reference, written.automaton, alphabet, length)
    verb, share = (written.verb, accepted) if accepted <= rejected else ("reject", rejected)
    reason = f"Of the short words that you {verb} or should {verb}, {min(share, 0.99):.0%} are right"
    if written.violations:
        reason += f", and {form}"
    score = automaton_score(written.form_work_done, share)
    return score, f"{reason}. A guess can get 33% of those words right, so credit starts above that."


def _agreements(
    reference: Automaton, answer: Automaton, alphabet: Sequence[Terminal], length: int
) -> tuple[float, float]:
    """On the language and on its complement, so that neither taking every word nor none earns anything."""
    letters = len({*alphabet, *answer.alphabet})
    counts = shared_words(reference, answer, length, Budget(COUNTING_BUDGET))
    inside = [both / either for both, either in counts if either]
    outside = [
        (letters**n - either) / (letters**n - both)
        for n, (both, either) in enumerate(counts)
        if both < letters**n
    ]
    return fmean(inside or [0]), fmean(outside or [1])
