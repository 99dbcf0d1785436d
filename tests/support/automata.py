"""Random automata and regular expressions, and oracles that share no code with the product."""

import re
from itertools import product

from automata.fa.nfa import NFA
from hypothesis import strategies as st

from grader.formal.regular.automata import Automaton, Transition
from grader.formal.regular.regex import EPSILON, NOTHING, Regex, symbol

ALPHABET = ("a", "b")


def automaton(starts, accepting, *edges):
    """automaton("p", "q r", "p ab q", "q ε r")"""
    parts = (edge.split() for edge in edges)
    return Automaton.of(
        starts.split(), accepting.split(), (Transition(p, tuple(w.strip("ε")), q) for p, w, q in parts)
    )


def automata(labels=("", "a", "a", "b", "b", "ab", "bba"), most_starts=2):
    states = st.sampled_from(["q0", "q1", "q2", "q3"])
    edges = st.builds(Transition, states, st.sampled_from(labels).map(tuple), states)
    return st.builds(
        Automaton.of,
        st.lists(states, min_size=1, max_size=most_starts),
        st.lists(states, max_size=3),
        st.lists(edges, min_size=2, max_size=10),
    )


def regexes(terminals=ALPHABET):
    def larger(parts):
        several = st.lists(parts, min_size=2, max_size=3).map(tuple)
        return st.builds(Regex, st.sampled_from(["union", "concatenation"]), several) | st.builds(
            Regex, st.sampled_from(["star", "plus"]), st.tuples(parts)
        )

    leaves = st.sampled_from([*map(symbol, terminals), *map(symbol, terminals), EPSILON, NOTHING])
    return st.recursive(leaves, larger, max_leaves=7)


def all_words(length, alphabet=ALPHABET):
    return ["".join(word) for n in range(length + 1) for word in product(alphabet, repeat=n)]


def accepted(machine, length):
    """The words up to a length, by following every path."""
    seen = set()
    pending = [(state, "") for state in machine.starts]
    while pending:
        state, word = here = pending.pop()
        if len(word) <= length and here not in seen:
            seen.add(here)
            pending += [(q, word + "".join(label)) for p, label, q in machine.transitions if p == state]
    return {word for state, word in seen if state in machine.accepting}


def matched(regex, length):
    """The words up to a length, by Python's re."""
    pattern = re.compile(_python_pattern(regex))
    return {word for word in all_words(length) if pattern.fullmatch(word)}


def _python_pattern(regex):
    parts = [f"(?:{_python_pattern(part)})" for part in regex.operands]
    if regex.operator == "union":
        return "|".join(parts) or "(?!)"
    return regex.terminal + "".join(parts) + {"star": "*", "plus": "+"}.get(regex.operator, "")


def outside_nfa(machine):
    """The same machine in automata-lib."""
    moves = {"entry": {"": set(machine.starts)}} | {state: {} for state in machine.states}
    for number, (source, label, target) in enumerate(machine.transitions):
        for position, terminal in enumerate(label or ("",), start=1):
            stop = target if position >= len(label) else (number, position)
            moves.setdefault(source, {}).setdefault(terminal, set()).add(stop)
            source = stop
    return NFA(
        states=set(moves),
        input_symbols=set(ALPHABET),
        transitions=moves,
        initial_state="entry",
        final_states=set(machine.accepting),
    )
