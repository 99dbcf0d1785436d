from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.numbered import number
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, Diagrams
from grader.formal.word_sets.word_table import WordTable
from tests.support.grammars import grammar, grammars, words_up_to

ALPHABET = ("id", "Z", "a")
WORDS = list(product(ALPHABET, repeat=3))
word_sets = st.sets(st.sampled_from(WORDS))


def new_store(alphabet=ALPHABET):
    return Diagrams(alphabet, Budget(10**9))


def node_of(store, words):
    node = EMPTY
    for word in words:
        rest = EPSILON
        for terminal in reversed(word):
            rest = store.concatenation(store.letter(terminal), rest)
        node = store.union(node, rest)
    return node


@given(word_sets, word_sets)
def test_the_operations_are_those_of_sets_and_equal_sets_are_one_node(one, other):
    store = new_store()
    a, b = node_of(store, one), node_of(store, other)
    assert store.union(a, b) == node_of(store, one | other)
    assert store.intersection(a, b) == node_of(store, one & other)
    assert store.difference(a, b) == node_of(store, one - other)
    assert list(store.words(store.concatenation(a, b))) == sorted(u + v for u in one for v in other)
    assert store.count(a) == len(one)
    assert {word for word in WORDS if store.contains(a, word)} == one
    assert store.first_word_outside(a, b) == min(one - other, default=None)
    assert a == b if one == other else store.first_difference(a, b) == min(one ^ other)


@given(word_sets)
def test_a_set_is_the_same_in_a_store_with_more_letters(words):
    narrow, wide = new_store(), new_store(("0", *ALPHABET, "b"))
    assert wide.copy(narrow, node_of(narrow, words)) == node_of(wide, words)


@given(grammars(terminals=("a", "id"), max_length=4), st.booleans())
def test_the_table_holds_exactly_the_words_of_each_length(g, factor):
    store = new_store(g.terminals)
    table = WordTable(number(g, factor=factor), store)
    assert {word for n in range(6) for word in store.words(table.words(n))} == words_up_to(g, 5)


def test_a_table_goes_on_rightly_wherever_its_budget_ran_out():
    brackets = number(grammar("S -> S S | ( S ) | ε"))
    store = Diagrams("()", Budget(0))
    table, stops = WordTable(brackets, store), 0
    for work in range(0, 10_000, 7):
        store.budget.left = work
        try:
            twenty = table.words(20)
        except BudgetSpentError:
            stops += 1
    assert stops > 20
    assert store.count(twenty) == 16_796  # The tenth Catalan number.


def test_words_longer_than_the_stack_allows_are_refused():
    table = WordTable(number(grammar("S -> S a | a")), new_store("a"))
    assert table.store.first_word(table.words(200)) == ("a",) * 200
    with pytest.raises(ValueError, match="up to length 200"):
        table.words(201)
