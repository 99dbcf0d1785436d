"""Reads the run of a Turing machine. The state stands before the symbol under the head, as in a q1 b."""

import re
from collections.abc import Collection, Mapping

from grader.formal.grammar import Word
from grader.formal.regular.automata import State
from grader.formal.turing.configurations import Tape, TuringConfiguration
from grader.formal.turing.machine import BLANK, TuringMachine
from grader.notation.errors import NotationError
from grader.notation.markup.lines import on_line, quoted
from grader.notation.traces.entries import Entry, entries_of, find_symbols, squeezed, within_limit
from grader.notation.turing.tokens import BLANK_COMMANDS, BLANK_SIGNS

_LONGEST = 300


def read_turing_run(text: str, machine: TuringMachine, word: Word) -> list[Entry[TuringConfiguration]]:
    cells = dict.fromkeys(BLANK_SIGNS + "B" * ("B" not in machine.states), BLANK)
    cells |= {symbol: symbol for symbol in (*machine.symbols, *word)}
    run = []
    for line, entry in within_limit(
        entries_of(re.sub(BLANK_COMMANDS, BLANK, text), (*machine.states, *cells))
    ):
        is_list = "," not in cells and machine.tapes == 1 and entry[0] + entry[-1] not in ("()", "<>")
        with on_line(line):
            for part in within_limit(entry.split(",")) if is_list else [entry]:
                run.append(Entry(_configuration(part.strip(), machine, cells), line))
    return within_limit(run)


def _configuration(text: str, machine: TuringMachine, cells: Mapping[str, str]) -> TuringConfiguration:
    parts = text.split("|") if machine.tapes > 1 else [text]
    if len(parts) != machine.tapes:
        raise NotationError(
            f"Write all {machine.tapes} tapes, with | between them and the state on each: a q1 b | q1 □."
        )
    found = [around_state(part.strip(), machine.states, cells) for part in parts]
    if len({state for _, state, _ in found}) > 1:
        raise NotationError(f"{quoted(text)} has different states on its tapes. The machine is in one state.")
    return TuringConfiguration(
        found[0][1], tuple(Tape.of(left + right, len(left)) for left, _, right in found)
    )


def around_state(text: str, states: Collection[State], cells: Mapping[str, str]) -> tuple[Word, State, Word]:
    """Find the one state in a row of symbols. Return the symbols before it, the state, and those after it."""
    if len(text) > _LONGEST:
        raise NotationError(f"This configuration is too long: the limit is {_LONGEST} characters.")
    plain = "".join(" " if sign in "()[]<>{}," and sign not in cells else sign for sign in text)
    # The readings in which the state is set apart from what follows it, or from both sides, are preferred.
    readings: dict[int, set[tuple[Word, State, Word]]] = {}
    for state in states:
        for start, end in _places(state, plain):
            left, right = find_symbols(plain[:start], cells), find_symbols(plain[end:], cells)
            if left is not None and right is not None:
                ends, begins = plain[end : end + 1] in ("", " "), plain[:start][-1:] in ("", " ")
                clarity = (plain[end : end + 1] == " ") + (ends and begins and " " in plain.strip())
                readings.setdefault(clarity, set()).add((left, state, right))
    if not readings:
        raise NotationError(
            f"{quoted(text)} is not a configuration. Write the symbols, "
            "with one of the machine's states before "
            "the symbol under the head, as in a q1 b."
        )
    first, *others = readings[max(readings)]
    if others:
        raise NotationError(
            f"It is not clear where the state is in {quoted(text)}. Put spaces around it, or brackets."
        )
    if text.count(",") > 1 and squeezed(text.split(",")[0].lstrip("(<[")) == squeezed(first[1]):
        raise NotationError(
            f"Books read {quoted(text)} in several ways. Put the state before the symbol under the head."
        )
    return first


def _places(state: State, text: str) -> list[tuple[int, int]]:
    name = squeezed(state)
    if name[0] not in text:
        return []
    pattern = "_?".join(map(re.escape, name))
    return [found.span(1) for found in re.finditer(f"(?=({pattern}))", text)]
