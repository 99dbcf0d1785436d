"""Reads a run that a student has written out, and the phases of an exhaustive search.

entries    cuts a run into its configurations, which stay text
finite     states, sets of states, and pairs such as (q0, abb)
pushdown   triples such as (q0, abb, Z)
tapes      configurations of a Turing machine, such as a q1 b
phases     the sentential forms of each phase
"""
