"""The subset and product constructions, for tasks whose DFA must have the construction's own states."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar, TypeAlias

from grader.exercises.automata.showing import braced
from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.determinisation import Subsets
from grader.formal.regular.operations import pair_name

Members: TypeAlias = frozenset[State]
"""The states of the given automata that a state of the answer stands for."""

_BUDGET = 2_000_000
_NAMES_OF_THE_EMPTY_SET = ("∅", "empty", "trap", "dead", "sink", "phi", "φ", "Ø")
_LONGEST_NAME = 200


class Construction(ABC):
    """Both constructions follow several given states at once: any set of them, or one of each automaton."""

    method: ClassVar[str]
    rule: ClassVar[str]
    """What the task says about the states' names."""
    explanation: ClassVar[str]

    def __init__(self, given: Automaton) -> None:
        self._given = given
        self.subsets = Subsets(given, Budget(_BUDGET))

    @abstractmethod
    def accepts(self, members: Members) -> bool: ...

    @abstractmethod
    def name(self, members: Members) -> State: ...

    def is_state(self, members: Members) -> bool:
        return True

    def step(self, members: Members, terminal: Terminal) -> Members:
        return self.subsets.step(members, terminal)

    def members_of(self, name: State) -> Members | None:
        """Read a state's name. None if it names no state of the construction, or could name several.

        A set stands for its ε-closure, since textbooks differ on when that is taken.
        """
        if name.lower() in _NAMES_OF_THE_EMPTY_SET and name not in self._given.states:
            return frozenset()
        parts = [part for part in re.split(r"[\s,_{}\[\]()<>]+", name) if part]
        splits = [self._split(part) for part in ([name] if name in self._given.states else parts)]
        if None in splits:
            return None
        members = self.subsets.closure(state for split in splits for state in split or ())
        return members if self.is_state(members) else None

    def dfa(self, alphabet: Sequence[Terminal]) -> Automaton:
        """The states that can be reached, under their names. Raises BudgetSpentError."""
        found, seen, edges = [self.subsets.start], {self.subsets.start}, []
        for members in found:
            for terminal in alphabet:
                if (target := self.step(members, terminal)) not in seen:
                    seen.add(target)
                    found.append(target)
                edges.append(Transition(self.name(members), (terminal,), self.name(target)))
        return Automaton.of([self.name(found[0])], map(self.name, filter(self.accepts, found)), edges)

    def _in_order(self, members: Members) -> list[State]:
        return [state for state in self._given.states if state in members]

    def _split(self, part: str) -> list[State] | None:
        """Read q0q1, q01 or 01 as the states q0 and q1, if they can mean nothing else."""
        spellings = {state: state for state in self._given.states}
        if part in spellings:
            return [part]
        numbered = [re.fullmatch(r"(\D+)(\d+)", state) for state in self._given.states]
        if all(numbered) and len({match[1] for match in numbered if match}) == 1:
            spellings |= {match[2]: match[0] for match in numbered if match}
        if part in spellings:
            return [spellings[part]]
        # The first two ways to read each ending of the part are enough to tell whether there is just one.
        readings: dict[int, list[list[State]]] = {len(part): [[]]}
        for start in reversed(range(len(part) if len(part) <= _LONGEST_NAME else 0)):
            readings[start] = [
                [spellings[part[start:end]], *rest]
                for end in range(start + 1, len(part) + 1)
                if part[start:end] in spellings
                for rest in readings[end]
            ][:2]
        return readings[0][0] if len(readings.get(0, ())) == 1 else None


class SubsetConstruction(Construction):
    method = "subset"
    rule = (
        "Use the subset construction, and merge no states. Name each state by its set of the given states, "
        "as in {p,q} or ∅. Sets that no word leads to may be left out."
    )
    explanation = (
        "A state of the DFA is the set of states that the automaton can be in, ε-moves included. Begin with "
        "the start states, and add each new set that a symbol leads to. A set accepts if a member does."
    )

    def accepts(self, members: Members) -> bool:
        return self.subsets.accepts(members)

    def name(self, members: Members) -> State:
        return braced(self._in_order(members)).replace(", ", ",")


class ProductConstruction(Construction):
    """Of two complete DFAs that share no state's name."""

    method = "product"
    rule = (
        "Use the product construction, and merge no states. Name each state by its pair of the given states, "
        "as in (p,q). Pairs that no word leads to may be left out."
    )
    explanation = (
        "A state of the DFA is a pair: where the first automaton is, and where the second. On each symbol, "
        "both move. For the intersection a pair accepts if both parts do, and for the union if either does."
    )

    def __init__(
        self, first: Automaton, second: Automaton, accepts: Callable[[Iterator[bool]], bool]
    ) -> None:
        super().__init__(
            Automaton.of(
                (*first.starts, *second.starts),
                first.accepting | second.accepting,
                (*first.transitions, *second.transitions),
                (*first.states, *second.states),
            )
        )
        self._first_states, self._accepts = frozenset(first.states), accepts

    def accepts(self, members: Members) -> bool:
        return self._accepts(state in self._given.accepting for state in members)

    def name(self, members: Members) -> State:
        return pair_name(*self._in_order(members))

    def is_state(self, members: Members) -> bool:
        return len(members) == 2 and len(members & self._first_states) == 1
