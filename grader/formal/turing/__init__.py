"""Turing machines: the value, its runs, testing it on words, and the search for corrections."""
