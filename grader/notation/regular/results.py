"""Temporary: re-exports names that have moved."""

from grader.notation.machines.results import AutomatonReading

__all__ = ["AutomatonReading"]
