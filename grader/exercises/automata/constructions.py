"""The subset and product constructions, for tasks whose DFA must have the construction's own states."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import ClassVar, TypeAlias

from grader.exercises.automata.showing import braced
from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, State, Transition, rename
from grader.formal.regular.determinisation import Subsets
from grader.formal.regular.operations import pair_name
from grader.notation.errors import NotationError

Members: TypeAlias = frozenset[State]
"""The states of the given automata that a state of the answer stands for."""

_BUDGET = 2_000_000
_NAMES_OF_THE_EMPTY_SET = ("∅", "empty", "trap", "dead", "sink", "phi", "φ", "Ø")
_LONGEST_NAME = 200
_SEPARATORS = re.compile(r"[-+/×·;\s,_{}\[\]()<>]+")
_OF_THE_SECOND = "\n"  # No state's name ends in this, so it keeps the two automata's states apart.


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

    def step(self, members: Members, terminal: Terminal) -> Members:
        return self.subsets.step(members, terminal)

    @abstractmethod
    def members_of(self, name: State) -> Members | None:
        """Read a state's name. None if it names no state of the construction, or could name several."""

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


def _parts(name: State) -> list[str]:
    return [part for part in _SEPARATORS.split(name) if part]


def _spellings(states: Sequence[State]) -> dict[str, State]:
    """Each state by its name, and by its number alone if the names differ in nothing else."""
    numbered = [re.fullmatch(r"(\D+)(\d+)", state) for state in states]
    has_numbers = all(numbered) and len({match[1] for match in numbered if match}) == 1
    numbers = {match[2]: match[0] for match in numbered if match and has_numbers}
    return numbers | {state: state for state in states}


def _split(part: str, spellings: Mapping[str, State]) -> list[State] | None:
    """Read q0q1, q01 or 01 as the states q0 and q1, if they can mean nothing else."""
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

    def members_of(self, name: State) -> Members | None:
        if name in self._given.states:
            return frozenset([name])
        if name.lower() in _NAMES_OF_THE_EMPTY_SET:
            return frozenset()
        spellings = _spellings(self._given.states)
        splits = [_split(part, spellings) for part in _parts(name)]
        return None if None in splits else frozenset(state for split in splits for state in split or ())


class ComplementedSubsets(SubsetConstruction):
    rule = f"{SubsetConstruction.rule} Give the DFA as it is after the accepting states have been swapped."
    explanation = (
        f"{SubsetConstruction.explanation} For the complement, swap the accepting sets with the others. "
        "Then ∅ accepts, so it cannot be left out."
    )

    def accepts(self, members: Members) -> bool:
        return not super().accepts(members)


class ProductConstruction(Construction):
    """Of two complete DFAs."""

    method = "product"
    rule = (
        "Use the product construction, and merge no states. Name each state by its pair of the given states, "
        "as in (p,q) for p of the first automaton. Pairs that no word leads to may be left out."
    )
    explanation = (
        "A state of the DFA is a pair: where the first automaton is, and where the second. On each symbol, "
        "both move. For the intersection a pair accepts if both parts do, and for the union if either does."
    )

    def __init__(
        self, first: Automaton, second: Automaton, accepts: Callable[[Iterator[bool]], bool]
    ) -> None:
        self._spellings = _spellings(first.states), _spellings(second.states)
        self._share_names = not set(first.states).isdisjoint(second.states)
        second = rename(second, {state: state + _OF_THE_SECOND for state in second.states})
        super().__init__(
            Automaton.of(
                (*first.starts, *second.starts),
                first.accepting | second.accepting,
                (*first.transitions, *second.transitions),
                (*first.states, *second.states),
            )
        )
        self._accepts = accepts

    def accepts(self, members: Members) -> bool:
        return self._accepts(state in self._given.accepting for state in members)

    def name(self, members: Members) -> State:
        first, second = self._in_order(members)
        return pair_name(first, second.removesuffix(_OF_THE_SECOND))

    def members_of(self, name: State) -> Members | None:
        """The first automaton's state comes first, unless the names alone show whose they are."""
        if self._share_names and name.startswith(("[", "{")):
            raise NotationError(
                f"{name} is read as a set, which has no order. Write a pair in round brackets, as in (p,q)."
            )
        parts = name[1:-1].split(",") if name.count(",") == 1 and name[0] == "(" else _parts(name)
        whole = "".join(parts)[:_LONGEST_NAME]
        cuts = [parts] if len(parts) == 2 else [[whole[:at], whole[at:]] for at in range(len(whole))]
        firsts, seconds = self._spellings
        for pairs in (cuts, [cut[::-1] for cut in cuts]):
            found = {
                (firsts[one], seconds[other]) for one, other in pairs if one in firsts and other in seconds
            }
            if found:
                first, second = min(found)
                return frozenset([first, second + _OF_THE_SECOND]) if len(found) == 1 else None
        return None
