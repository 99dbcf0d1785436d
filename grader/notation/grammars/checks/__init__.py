"""Checks that refuse a text, or warn about it, without changing how it is read."""
