"""Assignments and their grading: (assignment, answer) -> report.

Each kind is a folder of `kinds`, and no kind imports another. What they share is in `grammars` (marking an
answer that is a grammar), `questions` (asking about a given grammar), `explanations`, and the modules here.
"""
