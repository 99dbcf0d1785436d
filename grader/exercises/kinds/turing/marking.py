"""The report on a Turing machine."""

from dataclasses import dataclass

from grader.exercises.credit import Credit
from grader.exercises.kinds.turing.feedback import repair_findings, run_findings, summary_of, what_is_tested
from grader.exercises.kinds.turing.scoring import TuringScoring
from grader.exercises.reading_warnings import as_findings
from grader.exercises.report import FormReport, LanguageReport, Report, Violation
from grader.exercises.wording import counted
from grader.formal.budget import Budget
from grader.formal.turing.checking import Checked, check
from grader.formal.turing.program import Program
from grader.notation.turing.checks import TuringReading
from grader.notation.turing.writing import write_instruction

CHECKING_BUDGET = 16_000_000
_MOST_VIOLATIONS = 20
# Of the work on a machine that is right, but of a more generous sort than was asked for.
_FORM_DONE = 50


@dataclass(frozen=True)
class TuringMarking:
    scoring: TuringScoring
    is_function: bool
    deterministic: bool
    max_tapes: int | None

    def report(self, reading: TuringReading) -> Report:
        suite, machine = self.scoring.suite, reading.machine
        program, budget = Program(machine, suite.alphabet), Budget(CHECKING_BUDGET)
        checked = check(program, suite, budget)
        violations = self._violations(reading)
        findings = [*as_findings(reading.warnings), *run_findings(reading, program, checked)]
        if checked.has_passed:
            tested = what_is_tested(suite, self.is_function)
            summary = f"Your machine is right on {tested}. It was tested on those, and not on all."
        else:
            summary = summary_of(checked, program)
        credit: Credit | None = None
        if checked.is_wrong or violations:
            form_done = _FORM_DONE if violations else 100
            credit, repair = self.scoring.of(machine, program, checked, budget, form_done)
            findings += repair_findings(reading, repair) if repair else []
        if violations:
            summary += f" It is not of the sort asked for. {violations[0].message}"
        return Report(
            verdict="incorrect" if credit else "correct" if checked.has_passed else "undecided",
            score=credit.score if credit else float(checked.has_passed),
            summary=summary,
            score_reason=credit.reason if credit else None,
            form=FormReport(ok=not violations, violations=violations),
            language=None if self.is_function else _language_report(checked),
            findings=findings,
        )

    def _violations(self, reading: TuringReading) -> list[Violation]:
        machine, found = reading.machine, []
        if self.max_tapes and machine.tapes > self.max_tapes:
            message = f"It has {machine.tapes} tapes, and may have only {self.max_tapes}."
            found.append(
                Violation(form="max-tapes", line=None, rule=counted(machine.tapes, "tape"), message=message)
            )
        for later, earlier in machine.competing[:_MOST_VIOLATIONS] if self.deterministic else ():
            rule = write_instruction(later)
            message = f"It must be deterministic, but {write_instruction(earlier)} and {rule} apply at once."
            found.append(
                Violation(form="deterministic", line=reading.lines.get(later), rule=rule, message=message)
            )
        return found


def _language_report(checked: Checked) -> LanguageReport:
    """A machine that only loops where it should reject may still accept the right words."""
    differs = not checked.failures.keys().isdisjoint(("missing", "extra"))
    missing, extra = (checked.failures.get(fault) for fault in ("missing", "extra"))
    return LanguageReport(
        equal=False if differs else True if checked.has_passed else None,
        proved=differs,
        checked_length=checked.length if checked.length >= 0 else None,
        missing=list(missing.case.word) if missing else None,
        extra=list(extra.case.word) if extra else None,
    )
