"""Reads text and JFLAP files into the values of `grader.formal`, and writes those values as text.

    markup       turns LaTeX, Markdown, HTML and look-alike characters into plain text
    grammars     grammars, words and sentential forms
    expressions  regular expressions
    machines     finite automata
    answers      short answers: sets, CYK tables, derivations, lists of words, yes or no
    staged_text  splits the answer to a conversion into one grammar for each stage

A reader never guesses silently. It raises a `NotationError` for a text that it cannot read or could read in
two ways, and returns a `ReadingWarning` for what it had to assume.
"""
