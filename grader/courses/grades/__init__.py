"""From a graded answer to the grade that counts, and who is told of it."""
