"""Writing assignments: checking and editing their files, arranging them, and moving them between courses."""
