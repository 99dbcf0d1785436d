"""Searches for the fewest corrections that give an automaton or an expression the right language."""
