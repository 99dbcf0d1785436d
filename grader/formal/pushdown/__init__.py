"""Pushdown automata: their runs, and the constructions between them and grammars."""
