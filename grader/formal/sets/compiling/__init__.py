"""Turns a set into a finite automaton or a grammar, where one of these constructions applies.

    linear, cases     a condition as alternatives, each a list of linear conditions and automata
    word_conditions   an automaton for a condition on one word
    slots             a pattern as a row of parts that are counted
    counter           an automaton that checks the counts, or a grammar if one count is unbounded
    nesting           a grammar for blocks that grow in nested pairs, from the `solutions` of the conditions
    compiler          tries them in turn

Every construction is exact. Where none applies, NotCompiledError is raised.
"""
