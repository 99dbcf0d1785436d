"""What staff see of a class. Only current students count: not staff trying a task, nor those who left."""
