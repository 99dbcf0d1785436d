"""Checks that a DFA is the product of two smaller ones, which the student chose and did not write out."""

import re

from grader.exercises.report import Violation
from grader.formal.grammar import Word
from grader.formal.regular.automata import State, Transition
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_transition

RULE = (
    "Find two smaller DFAs, and give their product. Name each state by its pair, as in (p,q): "
    "where the first DFA is, and where the second."
)
# (p,q), [p,q], p0q1, AC or 01
_PAIR = re.compile(r"[(\[]([^,]+),([^,]+)[)\]]|([A-Za-z]\d+)([A-Za-z]\d+)|([A-Za-z])([A-Za-z])|(\d)(\d)")


def violations(reading: AutomatonReading) -> list[Violation]:
    """The states must be pairs, and where a part goes must depend on that part and the symbol alone."""
    dfa = reading.automaton
    pairs = {state: _PAIR.fullmatch(state.replace(" ", "")) for state in dfa.states}
    parts = {state: [*filter(None, pair.groups())] for state, pair in pairs.items() if pair}
    if unpaired := [state for state in dfa.states if state not in parts]:
        return [_violation(state, f"{state} is not a pair, such as (p,q).") for state in unpaired]
    found = []
    for side, which in enumerate(("first", "second")):
        if len({pair[side] for pair in parts.values()}) == 1:
            found.append(
                _violation(dfa.states[0], f"The {which} DFA has only one state, so it does no work.")
            )
        first: dict[tuple[State, Word], Transition] = {}
        for edge in dfa.transitions:
            earlier = first.setdefault((parts[edge.source][side], edge.label), edge)
            if parts[edge.target][side] != parts[earlier.target][side]:
                message = f"The {which} DFA moves differently here than in {write_transition(earlier)}."
                found.append(_violation(write_transition(edge), message, reading.lines.get(edge)))
    return found


def _violation(rule: str, message: str, line: int | None = None) -> Violation:
    return Violation(form="product", line=line, rule=rule, message=message)
