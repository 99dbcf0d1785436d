"""Finding the fewest edits that make a grammar right. `search` is the way in."""
