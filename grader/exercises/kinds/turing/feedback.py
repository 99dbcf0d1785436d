"""The summary and findings on a Turing machine."""

from collections.abc import Iterator

from grader.exercises.automata.marking import repair_finding
from grader.exercises.report import Finding
from grader.exercises.turing_runs import ToldRun
from grader.exercises.wording import counted, in_backticks, listed, spelled
from grader.formal.turing.checking import Checked, Failure, Fault, Suite
from grader.formal.turing.edits import TuringEdit
from grader.formal.turing.machine import Instruction
from grader.formal.turing.program import Program
from grader.formal.turing.repair import TuringRepair
from grader.notation.turing.checks import TuringReading
from grader.notation.turing.writing import write_instruction

_CODES: dict[Fault, str] = {
    "missing": "missing-word",
    "extra": "extra-word",
    "loops": "never-halts",
    "output": "wrong-output",
    "choice": "nondeterministic",
    "unfinished": "too-many-steps",
}
_MOST_FAULTS = 2


def what_is_tested(suite: Suite, is_function: bool) -> str:
    noun = "input" if is_function else "word"
    longer = [case.word for case in suite.cases if len(case.word) > suite.length]
    every = f"every {noun} of up to {counted(suite.length, 'symbol')}"
    return (
        f"{every}, and on {counted(len(longer), 'longer one')} of up to {len(longer[-1])}"
        if longer
        else every
    )


def shown_failures(checked: Checked) -> list[tuple[Fault, Failure]]:
    """A run that is only unfinished is shown if nothing is certainly wrong."""
    failures = [item for item in checked.failures.items() if (item[0] != "unfinished") == checked.is_wrong]
    return failures[:_MOST_FAULTS]


def summary_of(checked: Checked, program: Program) -> str:
    """For a machine that has not passed."""
    faults = [_clause(fault, failure, program) for fault, failure in shown_failures(checked)]
    if not faults:
        so_far = f" It is right on all those of up to {counted(checked.length, 'symbol')}."
        return (
            "Your machine takes too many steps for all the tests to be run, so it is not known to be right."
            + so_far * (checked.length > 0)
        )
    return f"Your machine {', and '.join(faults)}."


def _clause(fault: Fault, failure: Failure, program: Program) -> str:
    (word, expected), run = failure
    match fault:
        case "missing":
            return f"does not accept {spelled(word)}, which is in the language"
        case "extra":
            return f"accepts {spelled(word)}, which is not in the language"
        case "loops":
            return f"never halts on {spelled(word)}" + ", which it should reject" * (expected is False)
        case "choice":
            return f"has a choice of transitions on {spelled(word)}, so it has no one output"
        case "output" if isinstance(expected, tuple):
            found, due = (
                spelled(cells) if cells else "a blank tape" for cells in (run.output(program), expected)
            )
            return f"turns {spelled(word)} into {found}, but the output should be {due}"
    if run.has_choice:
        return f"has too many or too long runs on {spelled(word)}, so it is not known to be right"
    return (
        f"has not halted on {spelled(word)} after {counted(run.branch.steps, 'step')}, "
        "so it is not known to be right"
    )


def run_findings(reading: TuringReading, program: Program, checked: Checked) -> Iterator[Finding]:
    for fault, (case, run) in shown_failures(checked):
        told = ToldRun(reading.machine, program, case.word, run)
        message, lines = told.sentence(), []
        if fault == "choice":
            later, earlier = next(
                pair for pair in reading.machine.competing if program.key_of(*pair[0][:2]) in run.consulted
            )
            message = f"Both {_quoted(earlier)} and {_quoted(later)} apply. A function needs just one."
            lines = [reading.lines[move] for move in (earlier, later) if move in reading.lines]
        yield Finding(
            code=_CODES[fault], level="counterexamples", message=message, lines=lines, exhibits=[told.table()]
        )


def repair_findings(reading: TuringReading, repair: TuringRepair) -> Iterator[Finding]:
    lines = sorted({line for e in repair.edits if e.removed and (line := reading.lines.get(e.removed))})
    states = dict.fromkeys(
        move.source if (move := e.removed or e.added) else str(e.switched) for e in repair.edits
    )
    message = f"Look at what happens in {listed([in_backticks(state) for state in states])}."
    yield Finding(code="suspect-state", level="location", message=message, lines=lines)
    instructions = [_instruction(edit, reading) for edit in repair.edits]
    finding = repair_finding(instructions, "your machine passes all the tests", lines)
    yield finding.model_copy(update={"replaces": ["suspect-state"]})


def _instruction(edit: TuringEdit, reading: TuringReading) -> str:
    if edit.removed and edit.added:
        return f"Change {_quoted(edit.removed)} to {_quoted(edit.added)}."
    if move := edit.removed or edit.added:
        return f"{'Remove' if edit.removed else 'Add'} {_quoted(move)}."
    return f"Make {edit.switched} {'not ' * (edit.switched in reading.machine.accepting)}accepting."


def _quoted(move: Instruction) -> str:
    return in_backticks(write_instruction(move))
