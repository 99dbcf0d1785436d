"""Languages in set notation, such as { a^i b^j | i < j }.

syntax                  the tree, and `SetLanguage`, which adds the alphabet
membership              whether a word is in a set, by `matching` its pattern and meeting its `conditions`
listing                 the members of each length
to_automaton            an automaton for a set, where one can be found
to_grammar              the same for a grammar
comparison              a set against a grammar or another set
"""
