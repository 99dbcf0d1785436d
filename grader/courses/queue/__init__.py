"""The grading queue, and how it is watched."""
