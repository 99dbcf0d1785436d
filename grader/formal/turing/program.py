"""A Turing machine in numbers, and the loops that execute it. Only `simulator` and `loops` need this.

A tape is a bytearray in which 0 is the blank. A state and the scanned symbols add up to one number, the key.
Work is counted in steps of a machine with one tape, each about a tenth of a microsecond.
"""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, Self

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import State
from grader.formal.turing.configurations import Tape, TuringConfiguration
from grader.formal.turing.machine import BLANK, SHIFTS, Instruction, Scanned, TuringMachine

EMPTY_CELL = b"\0"


class Action(NamedTuple):
    target: int
    changes: tuple[tuple[int, int], ...]
    """For each tape, the symbol to write and the shift of the head."""
    move: Instruction


@dataclass(slots=True)
class Branch:
    """One line of computation. It is changed in place."""

    state: int
    tapes: list[bytearray]
    heads: list[int]
    steps: int = 0
    choices: "tuple[Instruction, Branch] | None" = None
    """The last choice that it made, and the branch that it left by that."""

    def fork(self) -> "Branch":
        return Branch(self.state, [tape[:] for tape in self.tapes], self.heads[:], self.steps, self.choices)

    def make_room(self, steps: int) -> None:
        """Add blanks, so that no head leaves its tape in so many steps."""
        for index, tape in enumerate(self.tapes):
            if (lacking := steps - self.heads[index]) > 0:
                tape[:0] = bytes(lacking)
                self.heads[index] += lacking
            tape += bytes(max(0, self.heads[index] + steps + 1 - len(tape)))

    def trim(self) -> None:
        """Remove the blanks at the ends, apart from one under a head."""
        for index, tape in enumerate(self.tapes):
            head = self.heads[index]
            self.tapes[index] = kept = tape[:head].lstrip(EMPTY_CELL)
            self.heads[index] = len(kept)
            kept += tape[head:].rstrip(EMPTY_CELL) or EMPTY_CELL

    @property
    def key(self) -> int:
        key = self.state
        for index, tape in enumerate(self.tapes):
            key += tape[self.heads[index]] << 8 * index
        return key

    def take(self, action: Action) -> None:
        self.state = action.target
        self.steps += 1
        for index, (symbol, shift) in enumerate(action.changes):
            self.tapes[index][self.heads[index]] = symbol
            self.heads[index] += shift


class Program:
    """The machine's δ as a table from keys to actions. There can be 255 symbols, with the input's."""

    def __init__(self, machine: TuringMachine, alphabet: Iterable[Terminal]) -> None:
        self.tapes = machine.tapes
        self.symbols = (BLANK, *sorted({*machine.symbols, *alphabet} - {BLANK}))
        self._codes = {symbol: code for code, symbol in enumerate(self.symbols)}
        self._states = machine.states
        # Odd, so that keys differ in the low bits by which sets hash them.
        self._stride = (1 << 8 * self.tapes) + 7
        self._bases = {state: index * self._stride for index, state in enumerate(machine.states)}
        self.start = self._bases[machine.start]
        self.accepting = {self._bases[state] for state in machine.accepting}
        self.slow_step_cost = 3 + 2 * self.tapes
        self.step_cost = 1 if self.tapes == 1 else self.slow_step_cost
        self.actions: dict[int, tuple[Action, ...]] = {}
        self._forced: dict[int, tuple[int, int, int]] = {}  # For one tape: the keys that leave no choice.
        for (state, scanned), moves in machine.applicable.items():
            self._enter(self.key_of(state, scanned), tuple(map(self._action, moves)))

    def edited(self, removed: Instruction | None, added: Instruction | None) -> Self:
        """A copy with one transition changed. It must keep to the known states and symbols."""
        program = copy(self)
        program.actions, program._forced = dict(self.actions), dict(self._forced)
        if removed:
            key = self.key_of(removed.source, removed.read)
            program._enter(key, tuple(a for a in program.actions.get(key, ()) if a.move != removed))
        if added:
            key = self.key_of(added.source, added.read)
            program._enter(key, (*program.actions.get(key, ()), self._action(added)))
        return program

    def key_of(self, state: State, scanned: Scanned) -> int:
        return self._bases[state] + int.from_bytes(map(self._codes.__getitem__, scanned), "little")

    def situation(self, key: int) -> tuple[State, Scanned]:
        """The state and the scanned symbols that a key stands for."""
        state, codes = divmod(key, self._stride)
        return self._states[state], tuple(self.symbols[code] for code in codes.to_bytes(self.tapes, "little"))

    def begin(self, word: Word, room: int) -> Branch:
        """The branch at the start, with room for so many steps."""
        margin = bytearray(room + 1)
        tapes = [margin + bytes(map(self._codes.__getitem__, word)) + margin]
        if self.tapes > 1:
            tapes += [margin + margin for _ in range(1, self.tapes)]
        return Branch(self.start, tapes, [room + 1] * self.tapes)

    def configuration(self, branch: Branch) -> TuringConfiguration:
        branch.trim()
        cells = ([self.symbols[code] for code in tape] for tape in branch.tapes)
        return TuringConfiguration(self.situation(branch.state)[0], tuple(map(Tape.of, cells, branch.heads)))

    def advance(self, branch: Branch, most: int, consulted: set[int]) -> int:
        """Take up to `most` steps that leave no choice. The tapes must have room for them.

        Add the keys that are looked up to `consulted`, and return the rightmost place of the first head.
        """
        furthest = head = branch.heads[0]
        if self.tapes > 1:
            for _ in range(most):
                consulted.add(key := branch.key)
                if len(actions := self.actions.get(key, ())) != 1:
                    break
                branch.take(actions[0])
                furthest = max(furthest, branch.heads[0])
            return furthest
        # Nearly all the time goes here, so everything is a local variable.
        state, tape, forced, note, steps = branch.state, branch.tapes[0], self._forced, consulted.add, most
        for step in range(most):
            note(key := state + tape[head])
            if key not in forced:
                steps = step
                break
            state, tape[head], shift = forced[key]
            head += shift
            if head > furthest:
                furthest = head
        branch.state, branch.heads[0] = state, head
        branch.steps += steps
        return furthest

    def _action(self, move: Instruction) -> Action:
        changes = zip(
            map(self._codes.__getitem__, move.write), map(SHIFTS.__getitem__, move.directions), strict=True
        )
        return Action(self._bases[move.target], tuple(changes), move)

    def _enter(self, key: int, actions: tuple[Action, ...]) -> None:
        self.actions[key] = actions
        self._forced.pop(key, None)
        if len(actions) == 1:
            self._forced[key] = (actions[0].target, *actions[0].changes[0])
