"""Comparing the languages of two grammars. `comparison` is the way in."""
