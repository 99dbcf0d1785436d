"""Says what is wrong with a written run, and what to write instead."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic

from grader.exercises.kinds.trace.machines import Configuration, TracedMachine
from grader.exercises.kinds.trace.missteps import TraceError
from grader.exercises.questions.marks import repair_finding
from grader.exercises.report import Finding
from grader.exercises.wording import counted, in_backticks
from grader.notation.traces.entries import Entry

_MOST_FINDINGS, _MOST_SHOWN = 8, 3


@dataclass(frozen=True)
class RunWording(Generic[Configuration]):
    machine: TracedMachine[Configuration]
    entries: Sequence[Entry[Configuration]]

    def findings(self, errors: Sequence[TraceError[Configuration]]) -> list[Finding]:
        found = [
            Finding(
                code=error.code,
                level="location" if number else "counterexamples",
                message=self.fault(error, quote=True),
                lines=[self._line(error)],
            )
            for number, error in enumerate(errors[:_MOST_FINDINGS])
        ]
        return [*found, repair_finding([self._remedy(errors[0])], [self._line(errors[0])])]

    def fault(self, error: TraceError[Configuration], *, quote: bool = False) -> str:
        step = error.index
        before, here = (self._at(index, quote) for index in (step - 1, step))
        match error.code:
            case "wrong-start":
                return f"The run does not begin with {here}."
            case "skipped-step" if not step:
                return f"The run begins earlier than {here}."
            case "skipped-step":
                return (
                    f"Step {step} is wrong: it takes {counted(error.cost + 1, 'step')} from {before} to "
                    f"{here}."
                )
            case "wrong-step":
                return f"Step {step} is wrong: {here} does not follow from {before}."
            case "past-the-end":
                return f"Step {step} is wrong: no step is possible from {before}."
            case "stops-early":
                return f"Your steps are right, but the run is not over at {before}."
        return (
            f"Your steps are all possible, but after step {step}, at {here}, "
            "this run can no longer accept. Another does."
        )

    def transition(self, before: Configuration, after: Configuration) -> str:
        return next(name for name, following in self.machine.steps(before) if following == after)

    def _remedy(self, error: TraceError[Configuration]) -> str:
        if not error.index:
            return f"Begin with {self._quoted(self.machine.initial)}."
        before = self.entries[error.index - 1].value
        if error.code == "past-the-end":
            return f"Stop at {self._quoted(before)}."
        shown = error.instead[: _MOST_SHOWN if error.code == "wrong-step" else 1]
        ways = [
            f"{self._quoted(after)}, by {in_backticks(self.transition(before, after))}" for after in shown
        ]
        return f"From {self._quoted(before)}, go on{' to ' * bool(ways)}{', or to '.join(ways)}."

    def _line(self, error: TraceError[Configuration]) -> int:
        return self.entries[min(error.index, len(self.entries) - 1)].line

    def _at(self, index: int, quote: bool) -> str:
        configuration = self.entries[max(0, min(index, len(self.entries) - 1))].value
        return self._quoted(configuration) if quote else self.machine.write(configuration)

    def _quoted(self, configuration: Configuration) -> str:
        return in_backticks(self.machine.write(configuration))
