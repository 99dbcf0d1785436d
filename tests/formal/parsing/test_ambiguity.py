from collections import Counter

import pytest
from hypothesis import given, settings

from grader.formal.parsing.ambiguity import find_ambiguity
from tests.support.answers import LANGUAGES
from tests.support.deep_mistakes import doubling, palindromes
from tests.support.extremes import unit_chain
from tests.support.grammars import grammar, grammars
from tests.support.oracles import trees_of_words

LENGTH = 4


def assert_two_trees(g, found):
    one, other = (
        [node.rule for node in tree.preorder() if not isinstance(node, str)] for tree in found.trees
    )
    assert one != other
    assert {*one, *other} <= set(g.rules)
    assert {(tree.variable, tree.word) for tree in found.trees} == {(g.start, found.word)}


def test_the_first_word_with_two_trees_is_that_of_counting_them():
    outcomes = Counter()

    @settings(max_examples=200)
    @given(grammars(terminals=("id", "Z")))
    def check(g):
        found = find_ambiguity(g, LENGTH)
        doubled = [word for word, trees in trees_of_words(g, LENGTH).items() if trees > 1]
        if doubled:
            assert found.word == min(doubled, key=lambda word: (len(word), word))
        else:
            assert found.checked_length >= LENGTH
            assert found.word is None or len(found.word) > LENGTH
        if found.word is not None:
            assert_two_trees(g, found)
        outcomes[found.word and "longer"] += 1

    check()
    assert min(outcomes[None], outcomes[()], outcomes["longer"]) >= 10


@pytest.mark.parametrize(
    ("rules", "word"),
    [
        ("S -> S | a", "a"),
        ("S -> A; A -> B | a; B -> A", "a"),
        ("S -> S S | a | ε", ""),
        ("S -> a A; A -> B | C; B -> ε; C -> ε", "a"),
        ("S -> A A b; A -> a | ε", "ab"),
        ("S -> i S | i S e S | x", "iixex"),
        ("S -> a b c | a B; B -> b c", "abc"),
        ("S -> P | Q; P -> a a a a a P | a a a a a; Q -> a a a a a a a Q | a a a a a a a", "a" * 35),
        (unit_chain(1500, "a | U0"), "a"),
    ],
    ids=lambda text: text[:30],
)
def test_both_trees_are_given(rules, word):
    found = find_ambiguity(g := grammar(rules), 16)
    assert found.word == tuple(word)
    assert_two_trees(g, found)


@pytest.mark.parametrize("g", [LANGUAGES["arithmetic expressions"][0], grammar("S -> a | U; U -> U | U U")])
def test_an_unambiguous_grammar_is_checked_well_past_the_length(g):
    found = find_ambiguity(g, 16)
    assert found.word is None
    assert found.checked_length >= 24


def test_a_costly_grammar_reports_only_the_length_that_was_reached(monkeypatch):
    monkeypatch.setattr("grader.formal.parsing.ambiguity._REQUIRED_WORK", 200_000)
    found = find_ambiguity(grammar(palindromes("abcdefghij")), 16)
    assert found.word is None
    assert 6 <= found.checked_length < 16


def test_trees_too_large_to_show_leave_the_word():
    found = find_ambiguity(grammar(f"S -> a D0 | a; {doubling(30, 'ε')}"), 16)
    assert (found.word, found.trees) == (("a",), None)
