"""Shows a pushdown automaton, and a run of it step by step."""

from collections.abc import Collection

from grader.exercises.exhibits import AutomatonExhibit, TableExhibit
from grader.exercises.shown_machine import machine_exhibit
from grader.formal.pushdown.automata import Move, Pda
from grader.formal.pushdown.runs import PdaRun
from grader.formal.regular.automata import State
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES
from grader.notation.machines.pushdown.writing import edge_of, pda_graph, write_symbols

_STEPS_AT_EACH_END, _MOST_SYMBOLS = 30, 40


def conventions_of(pda: Pda) -> str:
    """Say how the automaton starts and accepts, which its diagram does not show."""
    start = f"with {write_symbols(pda.stack_start)}" if pda.stack_start else "empty"
    return f"The stack starts {start}, and it accepts by {ACCEPTANCE_NAMES[pda.acceptance]}."


def pda_exhibit(
    pda: Pda,
    caption: str = "",
    *,
    run: Collection[Move] = (),
    wrong: Collection[Move] = (),
    wrong_states: Collection[State] = (),
) -> AutomatonExhibit:
    on_run, at_fault = ({edge_of(move) for move in set(moves)} for moves in (run, wrong))
    return machine_exhibit(pda_graph(pda), caption, run=on_run, wrong=at_fault, wrong_states=wrong_states)


def run_exhibit(run: PdaRun, caption: str) -> TableExhibit:
    """A row for each configuration. The middle of a long run is left out."""
    last = len(run.moves)
    rows = []
    for step, (state, unread, stack) in enumerate(run.configurations):
        if min(step, last - step) <= _STEPS_AT_EACH_END:
            move = edge_of(run.moves[step - 1]).label if step else ""
            rows.append([str(step), move, state, shortened(unread), shortened(stack)])
        elif step == _STEPS_AT_EACH_END + 1:
            rows.append(["…"] * 5)
    header = ["Step", "Move", "State", "Unread", "Stack, top first"]
    return TableExhibit(caption=caption, header=header, rows=rows)


def shortened(symbols: tuple[str, ...]) -> str:
    return write_symbols(symbols[:_MOST_SYMBOLS]) + "…" * (len(symbols) > _MOST_SYMBOLS)
