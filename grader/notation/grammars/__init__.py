"""Reads and writes context-free grammars, words and sentential forms.

The core syntax, which is also what `writing` produces:

    grammar      = lines, each a declaration or a rule
    declaration  = "start:" variable  |  "variables:" variable, ...  |  "terminals:" terminal, ...
    rule         = variable "->" alternative "|" alternative ...
    alternative  = symbols with spaces between them  |  "ε"
    variable     = a name such as S, X1, T_a or S'  |  <any name>
    terminal     = a symbol of the alphabet  |  'any text'

All else is tolerance for how people write. `reading.read_grammar` runs these steps in order:

    cleaning/  removes markup and comments                   text -> plain text
    layout/    finds the rules among the other lines         plain text -> raw rules, declarations
    symbols/   splits each right side into symbols           raw rules -> rules
    start      picks the start variable if none is declared  rules -> grammar

Between them, `checks/` refuses or warns about what the author is unlikely to have meant. A step takes only
what it needs: the `Alphabet` and the `Atoms`, which never change, and the `Warnings` that it adds to.
"""
