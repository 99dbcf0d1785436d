"""Text, LaTeX and JFLAP files to and from the values of `grader.formal`."""
