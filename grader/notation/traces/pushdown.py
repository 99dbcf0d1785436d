"""Reads and writes the run of a pushdown automaton: (q0, abb, Z) ⊢ (q0, bb, AZ) ⊢ …"""

from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Pda, PdaConfiguration
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_word
from grader.notation.machines.pushdown.reading import BOTTOM_NAMES
from grader.notation.markup.lines import on_line
from grader.notation.traces.entries import Entry, entries_of, state_named, symbols_in, tuples_in, within_limit


def read_pda_run(text: str, pda: Pda, word: Word) -> list[Entry[PdaConfiguration]]:
    inputs = {symbol: symbol for symbol in (*pda.alphabet, *word)}
    stack = {symbol: symbol for symbol in pda.stack_alphabet}
    if len(pda.stack_start) == 1 and pda.stack_start[0] in BOTTOM_NAMES:
        names = (name for name in BOTTOM_NAMES if name[1:] not in stack)
        stack = dict.fromkeys(names, pda.stack_start[0]) | stack
    run = []
    for entry in within_limit(entries_of(text, (*pda.states, *inputs, *stack))):
        for line, fields in tuples_in(entry, {*inputs, *stack}):
            with on_line(line):
                if len(fields) == 4 and fields[0].isdigit():
                    del fields[0]  # A table's column of step numbers.
                if len(fields) != 3:
                    raise NotationError(
                        "A configuration has the state, the unread input and the stack, as in (q0, abb, Z). "
                        "Write ε for nothing."
                    )
                state = state_named(fields[0], pda.states)
                unread = symbols_in(fields[1], inputs, "the input")
                run.append(
                    Entry(PdaConfiguration(state, unread, symbols_in(fields[2], stack, "the stack")), line)
                )
    return within_limit(run)


def write_pda_configuration(configuration: PdaConfiguration) -> str:
    state, unread, stack = configuration
    return f"({state}, {write_word(unread)}, {write_word(stack)})"
