"""Worked steps and explanations that several kinds, and the practice page, show. Nothing here marks."""
