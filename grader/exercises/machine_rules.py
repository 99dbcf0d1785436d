"""What the drawing editor must know of a task whose answer is a machine. Students are told all of it."""

from typing import Annotated, Literal

from pydantic import Field

from grader.exercises.exhibits import Value

MachineSort = Literal["finite", "pushdown", "turing"]
_Symbol = Annotated[str, Field(min_length=1)]


class MachineRules(Value):
    """The defaults hold a machine to nothing, as for one that an instructor gives."""

    sort: MachineSort
    alphabet: list[_Symbol] | None = None
    deterministic: bool = False
    epsilon_moves: bool = True
    several_starts: bool = Field(False, description="For a finite automaton.")
    word_edges: bool = Field(True, description="For a finite automaton: whether a label may be a word.")
    stack_start: list[_Symbol] | None = Field(None, description="Null if the text says what it is.")
    acceptance: Literal["final-state", "empty-stack", "both"] | None = Field(
        None, description="For a pushdown automaton. Null if the text says how it accepts."
    )
    is_function: bool = Field(False, description="For a Turing machine: whether it leaves an output.")
