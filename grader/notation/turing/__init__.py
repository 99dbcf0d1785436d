"""Reads and writes Turing machines, typed or saved by JFLAP.

The core syntax has one statement on each line, and is also what `writing` produces:

    start: p
    final: q                         optional, as are reject: r and blank: B
    p -> q: a -> b, R                read a, write b, move right
    p -> q: a -> b, R | □ -> a, S    with two tapes

`tokens` splits a line, `labels` reads what stands on an edge, and `tuples` and `tables` read the other forms.
`typed` joins them. `jflap` reads a file, and `checks` holds what both must pass.
"""
