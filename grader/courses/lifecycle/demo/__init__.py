"""The made-up class of `grader serve --demo`."""
