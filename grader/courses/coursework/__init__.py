"""Assignments in a course: writing them, and handing in answers."""
