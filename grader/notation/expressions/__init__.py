"""Reads and writes regular expressions.

The core syntax, from the loosest binding to the tightest:

    expression  = term "+" term ...  (or "|" in place of "+")
    term        = factor factor ...
    factor      = operand, then any of  *  ^+  ?  ^{3}
    operand     = a symbol  |  'any text'  |  "ε"  |  "∅"  |  "Σ"  |  "(" expression ")"

`cleaning` removes what stands around the expression, `shorthand` and `tokens` map other spellings to these,
and `parsing` knows only the core.
"""
