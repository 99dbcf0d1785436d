"""Variable names that differ between variants, so that an answer made of names cannot be copied."""

from random import Random

from grader.formal.grammar import Grammar, Rule, Variable

# Without I and O, which pass for digits, S, and X, Y and Z, which the tasks' examples use.
_LETTERS = "ABCDEFGHJKLMNPQRTUVW"


def with_own_names(grammar: Grammar, random: Random) -> Grammar:
    """Rename all variables but the start at random, keeping their alphabetical order."""
    old = sorted(grammar.variables[1:])
    names = dict(zip(old, map(Variable, sorted(random.sample(_LETTERS, len(old)))), strict=True))
    rules = (
        Rule(names.get(left, left), tuple(names.get(s, s) if isinstance(s, Variable) else s for s in right))
        for left, right in grammar.rules
    )
    return Grammar(grammar.start, tuple(rules))
