"""Reads and writes languages in set notation.

The core syntax, from the loosest binding to the tightest:

    set        = row, joined by  ∪  ∩  ∖
    row        = factor factor ...
    factor     = operand, then any of  *  ^+  ^R  ^exponent
    operand    = symbol | 'symbol' | variable | ε | ∅ | Σ | ( set ) | complement factor
               | { row, row ... } | { row | conditions }
    conditions = relations, joined by  ,  or  and  not,  and quantifiers

`cleaning` and `tokens` map other spellings to the core. `scopes` finds the variables, `words`, `numbers`,
`relations` and `conditions` parse, and `checks` refuses what could be read in two ways.
"""
