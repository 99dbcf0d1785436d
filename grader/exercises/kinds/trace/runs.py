"""The task of writing out a machine's run, and its marking."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Generic

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.credit import (
    MOST_FOR_GUESS,
    Credit,
    SampleMark,
    Strictness,
    for_errors,
    for_guess,
    held_to,
)
from grader.exercises.exhibits import TableExhibit
from grader.exercises.kinds.trace.machines import MAX_STEPS, TOO_LONG, Configuration, TracedMachine
from grader.exercises.kinds.trace.missteps import TraceError, ending_error, step_errors
from grader.exercises.kinds.trace.run_wording import RunWording
from grader.exercises.kinds.trace.tracing import Tracing, sample_marks
from grader.exercises.questions.marks import incorrect
from grader.exercises.report import Report
from grader.exercises.wording import counted, spelled
from grader.formal.budget import Budget, BudgetSpentError

_SEARCH = 5_000
_GUESS = for_guess("has no step that the machine can take")


class RunTracing(Tracing, Generic[Configuration]):
    """With `steps`, so many steps are enough. `must_accept` applies only if the machine accepts the word."""

    def __init__(self, machine: TracedMachine[Configuration], steps: int | None, must_accept: bool) -> None:
        self._machine, self._steps, self._asks_to_accept = machine, steps, must_accept and not steps
        try:
            model = machine.best_run()
        except BudgetSpentError as error:
            raise ValueError("word: the machine has too many runs on it. Choose a shorter word.") from error
        self._must_accept = self._asks_to_accept and machine.is_accepting(model[-1])
        shortest = None
        with suppress(BudgetSpentError):
            shortest = machine.shortest_path([machine.initial], self._may_end, Budget(_SEARCH))
        if steps and len(model) > steps:
            model = model[: steps + 1]
        elif shortest and (self._must_accept or not self._may_end(model[-1])):
            model = shortest
        elif not self._may_end(model[-1]) and len(model) <= MAX_STEPS:
            raise ValueError("word: no run on it ends. Choose another word.")
        if len(model) > MAX_STEPS + 1:
            raise ValueError(TOO_LONG)
        self._model = model
        self._needed = max(1, min(len(model), len(shortest or model)) - 1)

    def _may_end(self, configuration: Configuration) -> bool:
        machine = self._machine
        return machine.is_accepting(configuration) if self._must_accept else machine.is_over(configuration)

    def task(self) -> Task:
        machine = self._machine
        extent = (
            f"Give the first {counted(self._steps, 'step')}, or all if there are fewer."
            if self._steps
            else ""
        )
        rules = [*machine.rules(), f"Begin at the start, and leave out no step. {extent}".strip()]
        if machine.has_choices and self._asks_to_accept:
            rules.append(
                f"If the {machine.noun} accepts the word, give a run that accepts. "
                "Otherwise give one that ends "
                "with no move left. Any such run will do."
            )
        elif machine.has_choices:
            rules.append(
                "Any run will do."
                if self._steps
                else "Any run that accepts or ends with no move left will do."
            )
        return Task(
            statement=f"Trace this {machine.noun} on the word below.",
            rules=rules,
            exhibits=[machine.exhibit()],
            input="trace",
            hint=machine.how_to_write,
            example=machine.example,
            buttons=["⊢", *(sign for sign in "ε□∅" if sign in machine.example)],
        )

    def preview(self, answer: str) -> Preview:
        run = [self._machine.write(entry.value) for entry in self._machine.readings(answer)[0]]
        table = TableExhibit(
            header=["Step", "Configuration"], rows=[[str(n), text] for n, text in enumerate(run)]
        )
        return Preview(summary=f"{counted(len(run) - 1, 'step')}, ending in {run[-1]}.", exhibits=[table])

    def mark(self, answer: str, strictness: Strictness) -> Report:
        readings = [
            (entries, list(step_errors(self._machine, [e.value for e in entries])))
            for entries in self._machine.readings(answer)
        ]
        entries, errors = min(readings, key=lambda reading: len(reading[1]))
        run = [entry.value for entry in entries]
        is_long_enough = self._steps is not None and len(run) > self._steps
        if not errors and not is_long_enough and (ending := ending_error(self._machine, run, self._may_end)):
            errors = [ending]
        if not errors:
            return Report(
                verdict="correct", score=1, summary=f"Your run on {spelled(self._machine.word)} is correct."
            )
        wording = RunWording(self._machine, entries)
        return incorrect(
            wording.fault(errors[0]), self._credit(run, errors, strictness), wording.findings(errors)
        )

    def _credit(
        self,
        run: Sequence[Configuration],
        errors: Sequence[TraceError[Configuration]],
        strictness: Strictness,
    ) -> Credit:
        faulty = {error.index for error in errors}
        right = len({step for index, step in enumerate(pairwise(run), 1) if index not in faulty})
        if not right:
            return _GUESS
        skipped = sum(error.cost for error in errors if error.code == "skipped-step")
        undone = 0 if self._machine.is_over(run[-1]) else max(0, self._needed - (len(run) - 1) - skipped)
        fresh = sum(error.cost for error in errors if error.code != "stops-early")
        count = min(self._needed, max(1, fresh + undone))
        credit = self._for_errors(count, strictness)
        wrong = sum(error.code == "wrong-step" for error in errors)
        if wrong >= 3 and 3 * wrong >= len(run) - 1:
            return held_to(credit, MOST_FOR_GUESS, "a run with as many errors as a guess")
        right += sum(error.code == "skipped-step" for error in errors)  # Where a jump lands is right.
        if 2 * right < self._needed:  # Or an early error that ends the run would save most of the work.
            return held_to(
                credit, 100 * right // self._needed, f"a run with only {counted(right, 'right step')}"
            )
        return credit

    def _for_errors(self, count: int, strictness: Strictness) -> Credit:
        facts = (
            f"The run takes {counted(self._needed, 'step')}, and {count} of yours "
            f"{'is' if count == 1 else 'are'} missing or wrong in a way that no earlier error explains"
        )
        return for_errors(count, self._needed, facts, strictness)

    def sample_marks(self, strictness: Strictness) -> list[SampleMark]:
        return sample_marks(self._needed, lambda count: self._for_errors(count, strictness), _GUESS)

    def solve(self) -> str:
        return "\n⊢ ".join(map(self._machine.write, self._model))

    def working(self) -> list[WorkedStep]:
        machine, wording, last = self._machine, RunWording(self._machine, []), self._model[-1]
        rows = [["0", "start", machine.write(machine.initial)]]
        for step, (before, after) in enumerate(pairwise(self._model), 1):
            rows.append([str(step), wording.transition(before, after), machine.write(after)])
        if machine.is_accepting(last):
            ending = f"{machine.write(last)} accepts, so the {machine.noun} accepts {spelled(machine.word)}."
        elif machine.is_over(last):
            ending = f"The run ends in {machine.write(last)}, which does not accept."
        else:
            ending = "The run goes on, but these steps are all that is asked for."
        return [
            WorkedStep(
                title="Take one step at a time",
                explanation="Each row follows from the one above it, in the way named.",
                exhibits=[TableExhibit(header=["Step", "By", "Configuration"], rows=rows)],
            ),
            WorkedStep(title="The end of the run", explanation=ending),
        ]
