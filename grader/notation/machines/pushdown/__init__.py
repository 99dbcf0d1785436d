"""Reads and writes pushdown automata, typed or saved by JFLAP.

The core syntax is that of `typed_graph`, with two more header lines. It is also what `writing` produces:

    stack: Z                   what the stack starts with, or "stack: none"
    accept by: final state     or "empty stack", or "both"
    p -> q: a, X -> YX         read a, pop X, and push Y on top of X

`lines` cuts this and the textbooks' other forms into what is read, popped and pushed, and `symbols` splits
those into symbols.
"""
