"""Step 1: remove markup and comments, and replace each quoted or bracketed symbol by one character."""
