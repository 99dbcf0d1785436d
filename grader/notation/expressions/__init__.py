"""Reads and writes regular expressions.

The core syntax, from the loosest binding to the tightest:

    expression  = term "+" term ...  (or "|" in place of "+")
    term        = factor factor ...
    factor      = operand, then any of  *  ^+  ?  ^{3}
    operand     = a symbol  |  'any text'  |  "ε"  |  "∅"  |  "Σ"  |  "(" expression ")"

`cleaning` removes what stands around the expression, `tokens` maps other spellings of the operators to
these, and `parsing` knows only the core.
"""
