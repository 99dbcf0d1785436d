"""Shows a Turing machine, and a run of it step by step."""

from collections.abc import Collection, Sequence

from grader.exercises.automata.showing import MAX_DRAWN
from grader.exercises.exhibits import Exhibit, TableExhibit, TextExhibit
from grader.exercises.shown_machine import machine_exhibit
from grader.exercises.wording import counted, listed
from grader.formal.grammar import Word
from grader.formal.turing.configurations import Tape, TuringConfiguration
from grader.formal.turing.machine import Instruction, TuringMachine
from grader.notation.turing.writing import edge_of, turing_graph, write_cells

_CELLS_ON_EACH_SIDE = 30


def machine_size(machine: TuringMachine) -> str:
    parts = [counted(len(machine.states), "state"), counted(len(machine.transitions), "transition")]
    return listed([*parts, f"{machine.tapes} tapes"] if machine.tapes > 1 else parts)


def turing_exhibit(
    machine: TuringMachine, caption: str = "", *, wrong: Collection[Instruction] = ()
) -> Exhibit:
    if len(machine.states) + len(machine.transitions) > MAX_DRAWN:
        return TextExhibit(
            caption=caption, text=f"A machine with {machine_size(machine)}, too large to draw."
        )
    return machine_exhibit(turing_graph(machine), caption, wrong=set(map(edge_of, wrong)))


def tape_table(steps: Sequence[tuple[int, TuringConfiguration]], caption: str) -> TableExhibit:
    """A row for each numbered configuration, and a row of dots where steps are left out."""
    tapes = len(steps[0][1].tapes)
    header = ["Step", "State", *(["Tape"] if tapes == 1 else [f"Tape {n + 1}" for n in range(tapes)])]
    rows: list[list[str]] = []
    due = 0
    for step, (state, contents) in steps:
        if step > due:
            rows.append(["…"] * len(header))
        rows.append([f"{step:,}", state, *map(_with_head, contents)])
        due = step + 1
    return TableExhibit(
        caption=f"{caption}. The head is on the symbol in brackets.", header=header, rows=rows
    )


def _with_head(tape: Tape) -> str:
    left: Word = tape.cells[: tape.head]
    right: Word = tape.cells[tape.head + 1 :]
    before = "…" * (len(left) > _CELLS_ON_EACH_SIDE) + write_cells(left[-_CELLS_ON_EACH_SIDE:])
    after = write_cells(right[:_CELLS_ON_EACH_SIDE]) + "…" * (len(right) > _CELLS_ON_EACH_SIDE)
    return f"{before}[{tape.cells[tape.head]}]{after}"
