"""Step 3: read the left sides as variables, and split the right sides into symbols."""
