"""Auto-grading for formal-language coursework. These names are the whole public Python API."""

from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.loading import load_assignment, parse_assignment
from grader.exercises.report import Report

__all__ = ["Assignment", "AssignmentError", "Report", "load_assignment", "parse_assignment"]
