from hypothesis import given
from hypothesis import strategies as st

from grader.formal.grammar import Rule, Variable
from grader.formal.parsing.rewriting import Rewrite, outlines, rewrites
from tests.support.grammars import grammar

S, A = Variable("S"), Variable("A")
forms = st.lists(st.sampled_from([S, S, A, "a"]), max_size=4).map(tuple)


@given(forms, forms)
def test_every_reading_of_a_step_is_found(before, after):
    expected = [
        Rewrite(place, Rule(symbol, after[place:end]))
        for place, symbol in enumerate(before)
        for end in range(place, len(after) + 1)
        if isinstance(symbol, Variable) and before[:place] + after[place:end] + before[place + 1 :] == after
    ]
    assert rewrites(before, after) == expected


def test_two_orders_give_one_tree():
    g = grammar("S -> A A; A -> a | ε")
    (one,) = outlines(g, [(S,), (A, A), (A, "a"), ("a",)])
    assert one == ((S, 0), (A, 1), (None, 2), (A, 1), ("a", 2))
    assert one in set(outlines(g, [(S,), (A, A), (A,), ("a",)]))


def test_a_step_with_two_readings_gives_two_trees():
    assert len(set(outlines(grammar("S -> S S | a"), [(S,), (S, S), (S, S, S)]))) == 2
