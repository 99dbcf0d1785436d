"""Comparing the languages of two grammars. Start with `comparison.compare`."""
