"""The longest prefix of a word that can still be completed to a word of the language."""

from bisect import bisect_left

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, Symbol, Variable, Word
from grader.formal.names import FreshVariables
from grader.formal.parsing.cyk import derives
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.useless import remove_useless


def prefix_grammar(grammar: Grammar) -> Grammar:
    """Build a grammar for the prefixes of the language's words.

    Each variable gets a twin, which derives the prefixes of that variable's words.
    """
    grammar = binarise(remove_useless(grammar))
    fresh = FreshVariables(grammar)
    twins = {variable: fresh.numbered() for variable in grammar.variables}

    def cut_short(symbol: Symbol) -> Symbol:
        return twins[symbol] if isinstance(symbol, Variable) else symbol

    rules = list(grammar.rules)
    for left, right in grammar.rules:
        rules.append(Rule(twins[left], ()))
        rules += [Rule(twins[left], (*right[:place], cut_short(last))) for place, last in enumerate(right)]
    return Grammar(twins[grammar.start], tuple(rules))


def longest_viable_prefix(grammar: Grammar, word: Word, budget: Budget | None = None) -> int:
    """Return the length of the word's longest prefix that also begins some word of the language."""
    prefixes = prefix_grammar(grammar)
    lengths = range(1, len(word) + 1)
    return bisect_left(lengths, True, key=lambda length: not derives(prefixes, word[:length], budget))
