"""Temporary: re-exports names that have moved."""
