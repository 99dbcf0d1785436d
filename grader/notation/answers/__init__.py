"""Reads and writes short answers. The core syntax of each:

    sets         {S, A}  or the pairs  (S,A), (A,B)
    lookahead    FIRST(S) = {a, ε}  on a line for each variable
    cyk_tables   {A} {A,B} {}  on a line for each length of substring
    derivations  S => a S b => a b
    trees        [S a [S ε] b]  in place of a derivation
    word_lists   in: ab, ε  and  out: ba  on a line each
    choices      yes  or  no

`markup.lines` cleans the text first. Each reader then skips the labels and remarks usual for its answer.
"""
