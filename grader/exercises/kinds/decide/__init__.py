"""The kind `decide`."""

# Temporary: the name from before the kind had a folder.
from grader.exercises.kinds.decide.assignment import DecideAssignment as Decide

__all__ = ["Decide"]
