"""Finite automata, as frozen values. One type serves for DFAs, NFAs and transition graphs."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple, Self, TypeAlias

from grader.formal.components import components
from grader.formal.grammar import Terminal, Word

State: TypeAlias = str


class Transition(NamedTuple):
    """An edge that reads a whole word. With the empty word, it is an ε-move."""

    source: State
    label: Word
    target: State


@dataclass(frozen=True)
class Automaton:
    """A finite automaton, which may have several start states.

    States and transitions keep their given order, so that no result depends on hashing.
    """

    states: tuple[State, ...]
    starts: tuple[State, ...]
    accepting: frozenset[State]
    transitions: tuple[Transition, ...]

    @classmethod
    def of(
        cls,
        starts: Iterable[State],
        accepting: Iterable[State],
        transitions: Iterable[Transition],
        states: Iterable[State] = (),
    ) -> Self:
        """Build an automaton without duplicates. `states` come first, then all others that are mentioned."""
        starts, accepting = tuple(dict.fromkeys(starts)), frozenset(accepting)
        transitions = tuple(dict.fromkeys(transitions))
        ends = (state for edge in transitions for state in (edge.source, edge.target))
        every = tuple(dict.fromkeys((*states, *starts, *ends, *sorted(accepting))))
        return cls(every, starts, accepting, transitions)

    @cached_property
    def alphabet(self) -> tuple[Terminal, ...]:
        """The terminals on the transitions, in code-point order."""
        return tuple(sorted({terminal for edge in self.transitions for terminal in edge.label}))

    @cached_property
    def leaving(self) -> Mapping[State, tuple[Transition, ...]]:
        grouped: dict[State, list[Transition]] = {state: [] for state in self.states}
        for edge in self.transitions:
            grouped[edge.source].append(edge)
        return {state: tuple(edges) for state, edges in grouped.items()}


def fresh_states(taken: Collection[State], stem: str = "q") -> Iterator[State]:
    names = frozenset(taken)
    return (name for number in count() if (name := f"{stem}{number}") not in names)


def spell_out(automaton: Automaton) -> Automaton:
    """Replace each edge that reads several symbols by a chain of edges through new states."""
    fresh = fresh_states(automaton.states)
    edges = []
    for source, label, target in automaton.transitions:
        for terminal in label[:-1]:
            edges.append(Transition(source, (terminal,), between := next(fresh)))
            source = between
        edges.append(Transition(source, label[-1:], target))
    return Automaton.of(automaton.starts, automaton.accepting, edges, automaton.states)


def with_one_start(automaton: Automaton) -> Automaton:
    if len(automaton.starts) == 1:
        return automaton
    start = next(fresh_states(automaton.states))
    entries = (Transition(start, (), state) for state in automaton.starts)
    return Automaton.of(
        [start], automaton.accepting, (*entries, *automaton.transitions), (start, *automaton.states)
    )


def reverse(automaton: Automaton) -> Automaton:
    """Return an automaton for the reversed words."""
    starts = (state for state in automaton.states if state in automaton.accepting)
    edges = (Transition(target, label[::-1], source) for source, label, target in automaton.transitions)
    return Automaton.of(starts, automaton.starts, edges, automaton.states)


def reachable_states(automaton: Automaton) -> tuple[State, ...]:
    """List the states that a start state reaches, in breadth-first order."""
    found, seen = list(automaton.starts), set(automaton.starts)
    for state in found:
        for edge in automaton.leaving[state]:
            if edge.target not in seen:
                seen.add(edge.target)
                found.append(edge.target)
    return tuple(found)


def trim(automaton: Automaton) -> Automaton:
    """Remove the states that lie on no accepting path. Start states always stay."""
    useful = set(reachable_states(automaton)) & set(reachable_states(reverse(automaton)))
    return Automaton.of(
        automaton.starts,
        automaton.accepting & useful,
        (edge for edge in automaton.transitions if edge.source in useful and edge.target in useful),
        (state for state in automaton.states if state in useful),
    )


def has_finite_language(automaton: Automaton) -> bool:
    """Whether no cycle on an accepting path reads a symbol."""
    useful = trim(automaton)
    component = components(
        {state: [edge.target for edge in edges] for state, edges in useful.leaving.items()}
    )
    return not any(label and component[p] == component[q] for p, label, q in useful.transitions)


def rename(automaton: Automaton, names: Mapping[State, State]) -> Automaton:
    """Rename the states. Those that get the same name are merged."""
    return Automaton.of(
        (names[state] for state in automaton.starts),
        (names[state] for state in automaton.accepting),
        (Transition(names[source], label, names[target]) for source, label, target in automaton.transitions),
        (names[state] for state in automaton.states),
    )


def renumber(automaton: Automaton) -> Automaton:
    """Rename the states to q0, q1, ... in their order."""
    return rename(automaton, dict(zip(automaton.states, fresh_states(()), strict=False)))
