"""Finds the fewest corrections that give a pushdown automaton the right language."""
