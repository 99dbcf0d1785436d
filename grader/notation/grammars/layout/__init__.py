"""Step 2: find the rules and declarations in plain text, and split the rules into alternatives."""
