"""Splitting long rules into rules of two symbols."""

from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.transformations.trace import Trace, rewrite


def binarise(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Split A -> B C D into A -> B X1 and X1 -> C D. Rules that end alike share their new variables."""
    fresh = FreshVariables(grammar)
    helpers: dict[SententialForm, Variable] = {}
    rules: list[Rule] = []
    added: list[Rule] = []
    for left, right in grammar.rules:
        while len(right) > 2 and right[-2:] in helpers:
            right = (*right[:-2], helpers[right[-2:]])
        if len(right) <= 2:
            rules.append(Rule(left, right))
            continue
        chain = [fresh.numbered() for _ in right[2:]]
        pairs = list(zip(right[1:-1], (*chain[1:], right[-1]), strict=True))
        helpers.update(zip(pairs, chain, strict=True))
        rules.append(Rule(left, (right[0], chain[0])))
        added.extend(map(Rule, chain, pairs))
    return rewrite(grammar, rules + added, "binarise", trace)
