"""Marking written answers with a rubric: the queue, the marks, their release, and edits of the rubric."""
