"""Transformations that keep a grammar's language, or combine languages."""
