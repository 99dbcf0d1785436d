"""The kind `transform`."""

# Temporary: the name from before the kind had a folder.
from grader.exercises.kinds.transform.assignment import TransformAssignment as Transform

__all__ = ["Transform"]
