"""The findings that tell a repair: where the faults are, and what to write instead."""

from collections.abc import Iterator

from grader.exercises.automata.marking import is_near, repair_finding
from grader.exercises.classic_mistakes import named
from grader.exercises.exhibits import AutomatonExhibit
from grader.exercises.kinds.pda.credit import PdaRepair
from grader.exercises.report import Finding
from grader.exercises.shown_pda import pda_exhibit
from grader.exercises.wording import in_backticks, listed
from grader.formal.pushdown.automata import Move, Pda
from grader.formal.pushdown.determinism import competing_moves
from grader.formal.pushdown.repair.corrections import MoveCorrection, PdaCorrection, StateCorrection
from grader.notation.machines.pushdown.reading import PdaReading
from grader.notation.machines.pushdown.writing import write_move


def repair_findings(reading: PdaReading, repair: PdaRepair, deterministic: bool) -> Iterator[Finding]:
    check, pda = repair.check, reading.pda
    outcome = (
        "your automaton is proved to accept exactly the right words"
        if check.proved
        else f"your automaton accepts the right words, checked for every length up to {check.checked_length}"
    )
    if deterministic and any(competing_moves(repair.result)):
        outcome += ", though it is still not deterministic"
    if repair.conventions:
        supposing, remedies = zip(*repair.conventions.differences, strict=True)
        message = (
            f"Your automaton would accept the right words if {listed(list(supposing))}. "
            "Books differ in this, so see the rules under the task."
        )
        yield Finding(
            code="other-convention", level="counterexamples", title="Another convention", message=message
        )
        yield repair_finding(remedies, outcome, [])
        return
    fixes = repair.corrections
    if is_near(len(fixes), len(repair.needed)):
        for index, fix in enumerate(fixes):
            exhibits = [_marked(pda, repair)] if index == len(fixes) - 1 else []
            yield named(*_cause(fix, pda), _lines(reading, fix), exhibits=exhibits)
    lines = sorted({line for fix in fixes for line in _lines(reading, fix)})
    yield repair_finding([_instruction(fix, pda) for fix in fixes], outcome, lines)


def _cause(fix: PdaCorrection, pda: Pda) -> tuple[str, str]:
    """The mistake's code, and a sentence that says where it is but not what to write."""
    match fix:
        case StateCorrection("start", _):
            return "wrong-start", "Your automaton does not start where it should."
        case StateCorrection(_, state):
            fault = "is final, but should not be" if state in pda.accepting else "should be final, but is not"
            return "wrong-acceptance", f"The state {in_backticks(state)} {fault}."
    if fix.old:
        return "wrong-transition", f"Look again at the transition {_quoted(fix.old)}."
    assert fix.new
    return "missing-transition", f"A transition out of {in_backticks(fix.new.source)} is missing."


def _instruction(fix: PdaCorrection, pda: Pda) -> str:
    match fix:
        case StateCorrection("start", state):
            return f"Start in {in_backticks(state)}, not in {in_backticks(pda.start)}."
        case StateCorrection(_, state):
            return f"Make {in_backticks(state)} {'non-final' if state in pda.accepting else 'final'}."
    if fix.old and fix.new:
        return f"Change {_quoted(fix.old)} to {_quoted(fix.new)}."
    move = fix.old or fix.new
    assert move
    return f"{'Remove' if fix.old else 'Add'} the transition {_quoted(move)}."


def _marked(pda: Pda, repair: PdaRepair) -> AutomatonExhibit:
    wrong = [fix.old for fix in repair.corrections if isinstance(fix, MoveCorrection) and fix.old]
    return pda_exhibit(pda, wrong=wrong, wrong_states=pda.accepting ^ repair.result.accepting)


def _lines(reading: PdaReading, fix: PdaCorrection) -> list[int]:
    old = fix.old if isinstance(fix, MoveCorrection) else None
    return [reading.lines[old]] if old and old in reading.lines else []


def _quoted(move: Move) -> str:
    return in_backticks(write_move(move))
