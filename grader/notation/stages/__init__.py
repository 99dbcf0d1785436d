"""The stages of the grammar reader. `grader.notation.reading` runs them in order."""
