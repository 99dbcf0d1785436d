"""Reads the run of a finite automaton.

q0, q1, q1    q0 -a-> q1 -b-> q1    the states
{q0}, {q0, q1}, ∅                   sets of states
(q0, ab) ⊢ ({q0, q1}, b)            either, with the unread input
q0 ab ⊢ a q1 b                      the state inside the word
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State
from grader.notation.errors import NotationError
from grader.notation.markup.lines import on_line, quoted
from grader.notation.traces.entries import (
    Entry,
    entries_of,
    find_symbols,
    squeezed,
    state_named,
    symbols_in,
    within_limit,
)
from grader.notation.traces.tapes import around_state

_SET = r"\{[^{}]*\}|[∅Øø]"
_PART = re.compile(
    rf"[(\[<](?:{_SET}|[^,(){{}}]+), ?[^,]*?[)\]>](?=$|[,; ]*[(\[<]\S[^,]*,)|{_SET}|[^\s,;|{{}}]+|[{{}}]"
)
_PAIR = re.compile(rf"[(\[<](?P<states>{_SET}|[^,]+) ?, ?(?P<unread>.*)[)\]>]")


class WrittenStates(NamedTuple):
    states: frozenset[State]
    unread: Word | None
    """None if only the states are written."""


def read_automaton_run(text: str, automaton: Automaton, word: Word) -> list[Entry[WrittenStates]]:
    letters = {symbol: symbol for symbol in (*automaton.alphabet, *word)}
    run: list[Entry[WrittenStates]] = []
    entries = within_limit(entries_of(text, (*automaton.states, *letters)))
    for line, entry in entries:
        with on_line(line):
            found = list(_in_entry(entry, automaton, letters))
            if len(found) > 1 and len(entries) > 2 and not re.search("[{(∅]", entry):
                raise NotationError(
                    f"{quoted(entry)} has several states. Put a set in braces, as in {{q0, q1}}."
                )
            run += (Entry(written, line) for written in found)
    if not run:
        raise NotationError("The answer names no state. Write the states, with commas between them.")
    return within_limit(run)


def _in_entry(entry: str, automaton: Automaton, letters: dict[str, str]) -> Iterator[WrittenStates]:
    names = set(map(squeezed, automaton.states))
    entry = re.sub(
        r"^(\S{1,60}) ?: ?(?=\S)", lambda m: "" if find_symbols(m[1], letters) is not None else m[0], entry
    )
    if squeezed(entry) in names and not entry.startswith("{"):
        yield WrittenStates(frozenset([state_named(entry, automaton.states)]), None)
        return
    parts = _PART.findall(entry)
    strangers = [part for part in parts if squeezed(part) not in names]
    if strangers and not re.search("[{(\\[<∅Øø,;]", entry):
        _, state, unread = around_state(
            entry if "|" in letters else entry.replace("|", " "), automaton.states, letters
        )
        yield WrittenStates(frozenset([state]), unread)
        return
    for part in parts:
        if part not in automaton.states and (pair := _PAIR.fullmatch(part)):
            yield WrittenStates(
                _states(pair["states"], automaton), symbols_in(pair["unread"], letters, "the input")
            )
        else:
            yield WrittenStates(_states(part, automaton), None)


def _states(text: str, automaton: Automaton) -> frozenset[State]:
    if text in automaton.states or not re.fullmatch(_SET, text):
        return frozenset([state_named(text.strip(), automaton.states)])
    return frozenset(state_named(name, automaton.states) for name in re.findall(r"[^\s,;]+", text[1:-1]))
