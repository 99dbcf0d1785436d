"""Corrections to an automaton, which is seen as a set of parts: transitions, and flags on states."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.regular.automata import Automaton, State, Transition

Kind = Literal[
    "rename", "redirect", "acceptance", "relabel", "add", "remove", "start", "add-state", "remove-state"
]
"""In the order in which a repair prefers them."""


class Flag(NamedTuple):
    role: Literal["start", "accepting"]
    state: State


Part: TypeAlias = Transition | Flag


class Correction(NamedTuple):
    kind: Kind
    removed: tuple[Part, ...] = ()
    added: tuple[Part, ...] = ()
    states: tuple[State, ...] = ()
    """The state that is added or removed, or the misspelt name and then the one that was meant."""

    @property
    def weight(self) -> int:
        """How many parts of the corrected answer it writes."""
        return 1 + len(self.added) if self.kind == "add-state" else 1

    @property
    def place(self) -> tuple[str, Part | State]:
        """What is at fault. Corrections that mend it in different ways have the same place."""
        if self.kind == "start":
            return "start", ""
        if self.states:
            return self.kind, self.states[0]
        part = (*self.removed, *self.added)[0]
        return ("add", states_of(part)[0]) if self.kind == "add" else ("part", part)


Repair: TypeAlias = tuple[Correction, ...]


def replacing(old: Part | None, new: Part | None) -> Correction:
    """The correction that puts one part in place of another. Either may be absent."""
    kind: Kind
    if isinstance(flag := old or new, Flag):
        kind = "start" if flag.role == "start" else "acceptance"
    elif isinstance(old, Transition) and isinstance(new, Transition):
        kind = "redirect" if old.label == new.label else "relabel"
    else:
        kind = "remove" if old else "add"
    return Correction(kind, (old,) if old else (), (new,) if new else ())


def parts_of(automaton: Automaton) -> list[Part]:
    return [
        *(Flag("start", state) for state in automaton.starts),
        *(Flag("accepting", state) for state in automaton.states if state in automaton.accepting),
        *automaton.transitions,
    ]


def states_of(part: Part) -> tuple[State, ...]:
    return (part.state,) if isinstance(part, Flag) else (part.source, part.target)


def renamed(part: Part, names: dict[State, State]) -> Part:
    if isinstance(part, Flag):
        return Flag(part.role, names.get(part.state, part.state))
    return Transition(names.get(part.source, part.source), part.label, names.get(part.target, part.target))


def assembled(parts: Iterable[Part], states: Iterable[State] = ()) -> Automaton:
    parts = list(parts)
    flags = [part for part in parts if isinstance(part, Flag)]
    return Automaton.of(
        (state for role, state in flags if role == "start"),
        (state for role, state in flags if role == "accepting"),
        (part for part in parts if isinstance(part, Transition)),
        states,
    )


def corrected(automaton: Automaton, repair: Iterable[Correction]) -> Automaton:
    """Apply the corrections in order. A state goes when its last mention does, as it would from a text."""
    parts, touched = parts_of(automaton), set[State]()
    for correction in repair:
        removed = set(correction.removed)
        parts = [*(part for part in parts if part not in removed), *correction.added]
        touched.update(correction.states, *map(states_of, removed))
    gone = touched.difference(*map(states_of, parts))
    return assembled(parts, (state for state in automaton.states if state not in gone))
