"""Answers that are not grammars: sets, tables, derivations, word lists, yes and no."""
