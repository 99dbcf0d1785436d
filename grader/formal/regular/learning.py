"""Finds a DFA from questions about a language: Angluin's L*, in Maler and Pnueli's version."""

from collections.abc import Callable, Sequence
from functools import cache

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, Transition


def learn_dfa(
    alphabet: Sequence[Terminal],
    has: Callable[[Word], bool],
    counterexample: Callable[[Automaton], Word | None],
    most_states: int,
) -> Automaton | None:
    """Return the first DFA that has no counterexample, or None if it would need more states.

    Two words share a state until some suffix is known that tells them apart.
    """
    has = cache(has)
    suffixes: dict[Word, None] = {(): None}
    while True:
        rows = {tuple(map(has, suffixes)): "q0"}
        prefixes: list[Word] = [()]
        edges = []
        for number, prefix in enumerate(prefixes):
            for terminal in alphabet:
                row = tuple(has((*prefix, terminal, *suffix)) for suffix in suffixes)
                if row not in rows:
                    if len(rows) == most_states:
                        return None
                    rows[row] = f"q{len(rows)}"
                    prefixes.append((*prefix, terminal))
                edges.append(Transition(f"q{number}", (terminal,), rows[row]))
        dfa = Automaton.of(["q0"], (state for row, state in rows.items() if row[0]), edges)
        if (word := counterexample(dfa)) is None:
            return dfa
        suffixes |= dict.fromkeys(word[start:] for start in range(len(word)))
