"""Random grammars, and an enumerator that shares no code with the product."""

from collections import defaultdict
from itertools import product

from hypothesis import strategies as st

from grader.formal.grammar import Grammar, Rule, Variable


def grammar(text):
    """A grammar from `S -> a S b | ε; A -> a`: symbols are spaced, and a variable starts with a capital."""
    rules = []
    for line in filter(str.strip, text.replace(";", "\n").splitlines()):
        left, rights = line.split("->")
        for right in rights.split("|"):
            symbols = (Variable(s) if s[0].isupper() else s for s in right.split() if s != "ε")
            rules.append(Rule(Variable(left.strip()), tuple(symbols)))
    return Grammar(rules[0].left, tuple(rules))


@st.composite
def grammars(draw, variables="SABC", terminals="ab", max_rules=3, max_length=3):
    """Small grammars with ε-rules, unit cycles and useless symbols. `max_rules` is per variable."""
    names = [Variable(name) for name in variables[: draw(st.integers(1, len(variables)))]]
    rights = st.lists(st.sampled_from([*terminals, *names]), max_size=max_length).map(tuple)
    rules = [
        Rule(name, right)
        for name in names
        for right in draw(st.lists(rights, min_size=int(name == names[0]), max_size=max_rules))
    ]
    return Grammar(names[0], tuple(rules))


def words_of_each(grammar, length):
    """For each variable, its words up to the length: apply every rule until nothing new turns up."""
    words = defaultdict(set)  # By symbol and length, so that only words that fit are concatenated.
    for terminal in grammar.terminals:
        words[terminal, 1].add((terminal,))
    growing = True
    while growing:
        growing = False
        for left, right in grammar.rules:
            found = {()}
            for symbol in right:
                found = {u + v for u in found for n in range(length - len(u) + 1) for v in words[symbol, n]}
            for word in found:
                growing |= word not in words[left, len(word)]
                words[left, len(word)].add(word)
    return {v: {word for n in range(length + 1) for word in words[v, n]} for v in grammar.variables}


def words_up_to(grammar, length):
    """The set of the grammar's words of at most that length, each a tuple of terminals."""
    return words_of_each(grammar, length)[grammar.start]


def all_words(alphabet, length):
    """Every word of at most that length, shortest first and then in code-point order."""
    return [word for n in range(length + 1) for word in product(sorted(alphabet), repeat=n)]
