"""What the drawing editor asks about a machine: its graph, its faults, and its run on a word.

`sketch` has the base class, with a subclass for each sort of machine, and `reading` picks one.
Nothing here looks at a task's reference.
"""
