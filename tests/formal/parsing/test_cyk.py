from itertools import pairwise

import pytest
from hypothesis import given

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import ParseTree, Variable
from grader.formal.parsing.cyk import (
    cyk_table,
    derives,
    leftmost_derivation,
    parse_tree,
    rightmost_derivation,
)
from tests.support.grammars import all_words, grammar, grammars, words_of_each, words_up_to


@given(grammars(max_length=4))
def test_exactly_the_words_of_the_language_have_trees_in_its_own_rules(g):
    words = words_up_to(g, 4)
    for word in all_words("ab", 4):
        tree = parse_tree(g, word)
        assert derives(g, word) == (tree is not None) == (word in words)
        if tree:
            assert (tree.variable, tree.word) == (g.start, word)
            assert all(node.rule in g.rules for node in tree.preorder() if isinstance(node, ParseTree))


@given(grammars())
def test_each_cell_holds_the_variables_that_derive_its_part(g):
    word, words = tuple("abba"), words_of_each(g, 4)
    assert cyk_table(g, word) == [
        [tuple(v for v in g.variables if word[i : i + n] in words[v]) for i in range(5 - n)]
        for n in range(1, 5)
    ]


@pytest.mark.parametrize(("derivation", "pick"), [(leftmost_derivation, min), (rightmost_derivation, max)])
def test_a_derivation_rewrites_the_outermost_variable(derivation, pick):
    g, word = grammar("S -> a S b S | A; A -> ε | c"), tuple("aacbbab")
    forms = derivation(parse_tree(g, word))
    assert (forms[0], forms[-1]) == ((g.start,), word)
    for before, after in pairwise(forms):
        at = pick(n for n, symbol in enumerate(before) if isinstance(symbol, Variable))
        assert after in [before[:at] + right + before[at + 1 :] for _, right in g.rules_of[before[at]]]


def test_a_tree_may_be_deeper_than_the_stack():
    g = grammar(";".join(f"A{n} -> A{n + 1} | A0" for n in range(2_000)) + "; A2000 -> a")
    assert len(list(parse_tree(g, ("a",)).preorder())) == 2_002


def test_an_exponential_tree_is_refused():
    g = grammar(";".join(f"A{n} -> A{n + 1} A{n + 1}" for n in range(30)) + "; A30 -> ε")
    assert derives(g, ())
    with pytest.raises(BudgetSpentError):
        parse_tree(g, ())


def test_the_budget_stops_a_parse():
    with pytest.raises(BudgetSpentError):
        derives(grammar("S -> S S | a"), ("a",) * 100, Budget(1_000))
