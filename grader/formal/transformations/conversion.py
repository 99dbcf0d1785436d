"""Temporary: moved to conversion."""

from grader.formal.conversion import Conversion, conversions

__all__ = ["Conversion", "conversions"]
