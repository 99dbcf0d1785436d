"""Reads and writes finite automata, typed or saved by JFLAP.

The core syntax has one statement on each line, and is also what `writing` produces:

    states: p, q    optional
    start: p
    final: q        or "final: none"
    p -a-> q        a transition, whose label is a symbol, a word or ε

`foreign` restates drawings, `cleaning` removes titles, bullets and markup, and `declarations`,
`finite_moves`, `tuples` and `tables` restate their forms more plainly. `statements` splits the lines into
tokens. `description` reduces tables and other forms such as δ(p, a) = q to the core, from which `typed`
builds the automaton.
"""
