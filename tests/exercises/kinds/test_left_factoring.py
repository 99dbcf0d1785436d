"""The form `left-factored`."""

from hypothesis import given, settings

from grader.formal.parsing.cyk import derives
from grader.formal.transformations.left_factoring import left_factor
from tests.support.exercises import exercise
from tests.support.grammars import grammars

WORDS = [(), *map(tuple, ["a", "b", "aa", "ab", "ba", "bb", "aab", "aba", "abb", "bab"])]


@settings(max_examples=40)
@given(grammars())
def test_factoring_keeps_the_words_and_leaves_no_two_rules_that_begin_alike(grammar):
    factored = left_factor(grammar)
    assert [derives(factored, word) for word in WORDS] == [derives(grammar, word) for word in WORDS]
    assert len({(left, right[:1]) for left, right in factored.rules}) == len(factored.rules)


def test_hiding_a_common_beginning_in_a_variable_is_not_factoring():
    task = exercise("transform", "S -> i S | i S e S | a", forms=["left-factored"])
    assert task.grade("S -> i S T | a\nT -> e S | ε").verdict == "correct"
    assert task.grade("S -> A | i S e S | a\nA -> i S").verdict == "incorrect"
    assert task.grade(task.solve()).verdict == "correct"


def test_the_author_is_told_when_the_textbooks_algorithm_is_not_enough():
    def warnings(*forms):
        task = exercise("transform", "E -> E + x | E - x | x", forms=list(forms))
        return [concern.message for concern in task.concerns()]

    assert "is not enough" in warnings("left-factored")[0]
    assert warnings("left-factored", "no-left-recursion") == []
