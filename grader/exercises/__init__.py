"""Assignments and their grading: (assignment, answer) -> report."""
