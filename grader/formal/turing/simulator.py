"""Runs a Turing machine on a word, within a limit on its steps and a budget of work."""

from collections import deque
from dataclasses import dataclass
from typing import Literal, TypeAlias

from grader.formal.budget import Budget
from grader.formal.components import components
from grader.formal.grammar import Word
from grader.formal.turing.loops import finds_loop
from grader.formal.turing.machine import Instruction
from grader.formal.turing.program import EMPTY_CELL, Branch, Program

Ending: TypeAlias = Literal["accepts", "rejects", "loops", "unfinished"]

# A branch runs so many steps before the others get a turn, and before we first look for a loop.
_FIRST_TURN = 256
_RUN_COST, _BRANCH_COST = 35, 50
# Bounds the memory of one run: about 100 MB.
_MOST_BRANCHES, _MOST_CELLS = 20_000, 20_000_000
# The work on all branches: so much, and more for each step allowed. It leaves some for other words.
_BRANCHING_WORK, _BRANCHING_WORK_A_STEP = 20_000, 25


@dataclass(slots=True)
class TuringRun:
    """With choices, it accepts if some branch does, and rejects if every branch halts without that."""

    ending: Ending
    branch: Branch
    """One that ends in this way. Of those that reject, the longest."""
    consulted: set[int]
    """The keys of δ that were looked up. A change elsewhere cannot change this run."""
    has_choice: bool = False
    ignores_rest: bool = False
    """Whether it halted without passing the end of the input, as it then does on any longer input."""

    @property
    def choices(self) -> list[Instruction]:
        backwards, branch = [], self.branch
        while branch.choices:
            move, branch = branch.choices
            backwards.append(move)
        return backwards[::-1]

    def output(self, program: Program) -> Word:
        """What is on the first tape, from its first symbol that is not a blank to its last."""
        return tuple(map(program.symbols.__getitem__, self.branch.tapes[0].strip(EMPTY_CELL)))


def simulate(
    program: Program, word: Word, limit: int, budget: Budget, *, seek_loops: bool = True
) -> TuringRun:
    """Run each branch for up to `limit` steps. Without `seek_loops`, most loops are only unfinished."""
    turn, consulted = min(limit, _FIRST_TURN), set[int]()
    branch = program.begin(word, turn)
    end = branch.heads[0] + len(word)
    furthest = program.advance(branch, turn, consulted)
    budget.spend(_RUN_COST + len(word) + branch.steps * program.step_cost)
    if branch.state in program.accepting:
        return TuringRun("accepts", branch, consulted, False, furthest < end)
    if branch.steps < turn and not program.actions.get(branch.key):
        return TuringRun("rejects", branch, consulted, False, furthest < end)
    return _Search(program, limit, budget, consulted, seek_loops).run(branch)


class _Search:
    """The branches take turns. Those that reach the same configuration are merged."""

    def __init__(
        self, program: Program, limit: int, budget: Budget, consulted: set[int], seek_loops: bool
    ) -> None:
        self._program, self._limit, self._budget = program, limit, budget
        self._consulted, self._seek_loops = consulted, seek_loops
        self._numbers: dict[tuple[object, ...], int] = {}  # of the configurations with a choice
        self._forks: list[Branch] = []
        self._leads_to: dict[int, list[int]] = {-1: []}
        self._cells = 0

    def run(self, first: Branch) -> TuringRun:
        waiting, ended = deque([(first, -1)]), dict[Ending, Branch]()
        most_branches = min(_MOST_BRANCHES, max(self._limit, _FIRST_TURN))
        stop = self._budget.left - _BRANCHING_WORK - _BRANCHING_WORK_A_STEP * self._limit
        while waiting:
            branch, origin = waiting.popleft()
            ending = self._take_turn(branch)
            if ending == "accepts":
                return self._result(ending, branch)
            if ending:
                if ending not in ended or (ending == "rejects" and branch.steps > ended[ending].steps):
                    ended[ending] = branch
            elif len(self._program.actions[branch.key]) == 1:
                waiting.append((branch, origin))
            else:
                waiting += self._children(branch, origin)
            is_large = len(self._forks) + len(waiting) > most_branches or self._cells > _MOST_CELLS
            if waiting and self._forks and (is_large or self._budget.left < stop):
                return self._result("unfinished", branch)
        if "unfinished" in ended:
            return self._result("unfinished", ended["unfinished"])
        if looping := ended.get("loops") or self._on_cycle():
            return self._result("loops", looping)
        return self._result("rejects", ended["rejects"])

    def _result(self, ending: Ending, branch: Branch) -> TuringRun:
        return TuringRun(ending, branch, self._consulted, has_choice=bool(self._forks))

    def _take_turn(self, branch: Branch) -> Ending | None:
        """Run the branch for a while. Return how it ends, or None if it goes on."""
        program, budget, before = self._program, self._budget, branch.steps
        turn = min(max(_FIRST_TURN, before), self._limit - before)
        branch.make_room(turn + 1)
        program.advance(branch, turn, self._consulted)
        cells = sum(map(len, branch.tapes))
        budget.spend(_BRANCH_COST + cells // 100 + (branch.steps - before) * program.step_cost)
        if self._seek_loops and branch.steps == before + turn:
            # At the limit we look as far again, which finds every configuration that was repeated before it.
            is_last = branch.steps == self._limit
            ahead = branch.fork()
            if finds_loop(
                program, ahead, self._limit if is_last else max(12, turn // 32), self._consulted, budget
            ):
                return "loops"
        if branch.state in program.accepting:
            return "accepts"
        self._consulted.add(key := branch.key)
        if not program.actions.get(key):
            return "rejects"
        return "unfinished" if branch.steps == self._limit else None

    def _children(self, branch: Branch, origin: int) -> list[tuple[Branch, int]]:
        branch.trim()
        configuration = (branch.state, *branch.heads, *map(bytes, branch.tapes))
        number = self._numbers.setdefault(configuration, len(self._forks))
        self._leads_to[origin].append(number)
        if number < len(self._forks):
            return []
        self._forks.append(branch)
        self._leads_to[number] = []
        actions, children = self._program.actions[branch.key], []
        cells = (len(actions) + 2) * sum(map(len, branch.tapes))
        self._cells += cells
        self._budget.spend((_BRANCH_COST + 2 * self._program.slow_step_cost) * len(actions) + cells // 100)
        for action in actions:
            child = branch.fork()
            child.make_room(1)
            child.take(action)
            child.choices = (action.move, branch)
            children.append((child, number))
        return children

    def _on_cycle(self) -> Branch | None:
        """A branch in a configuration to which some choices lead back."""
        component = components(self._leads_to)
        for number, successors in self._leads_to.items():
            if any(component[successor] == component[number] for successor in successors):
                return self._forks[number]
        return None
