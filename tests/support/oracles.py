"""Slow, simple ways to compute what the comparison and the search for ambiguity compute."""

from collections import Counter
from itertools import product

from pyformlang import cfg

from grader.formal.grammar import Variable


def for_pyformlang(grammar):
    def symbol(s):
        return cfg.Terminal(s) if isinstance(s, str) else cfg.Variable(s.name)

    # Pyformlang's normal form would keep a rule A -> A, and then list A as a word.
    kept = (rule for rule in grammar.rules if rule.right != (rule.left,))
    rules = {cfg.Production(symbol(left), [symbol(s) for s in right]) for left, right in kept}
    return cfg.CFG(start_symbol=symbol(grammar.start), productions=rules)


def words_by_pyformlang(grammar, length):
    return {tuple(terminal.value for terminal in word) for word in for_pyformlang(grammar).get_words(length)}


def first_difference(reference, answer):
    """The first missing and the first extra word of the least length at which two sets differ, if they do."""
    if reference == answer:
        return None
    length = min(map(len, reference ^ answer))
    missing, extra = (
        min((word for word in words if len(word) == length), default=None)
        for words in (reference - answer, answer - reference)
    )
    return missing, extra


def trees_of_words(grammar, length):
    """How many parse trees each word up to the length has, where 2 stands for two or more."""
    trees = {variable: Counter() for variable in grammar.variables}
    while True:
        taller = {variable: Counter() for variable in grammar.variables}
        for left, right in grammar.rules:
            found = Counter({(): 1})
            for symbol in right:
                parts = trees[symbol] if isinstance(symbol, Variable) else {(symbol,): 1}
                heads, found = found, Counter()
                for head, part in product(heads, parts):
                    if len(head) + len(part) <= length:
                        found[head + part] += heads[head] * parts[part]
            for word, number in found.items():
                taller[left][word] = min(2, taller[left][word] + number)
        if taller == trees:
            return trees[grammar.start]
        trees = taller
