"""The size of a grammar, as the limits count it."""

from grader.formal.grammar import Grammar


def size_of(grammar: Grammar) -> int:
    return sum(1 + len(rule.right) for rule in grammar.rules)
