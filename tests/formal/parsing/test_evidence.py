from itertools import pairwise

import pytest
from hypothesis import given

from grader.formal.budget import BudgetSpentError
from grader.formal.finiteness import is_finite
from grader.formal.first_follow import first_sets, follow_sets
from grader.formal.parsing import evidence
from grader.formal.parsing.cyk import derives
from grader.formal.symbols import generating, nullable, reachable, unit_pairs, useless
from tests.support.derivations import successors
from tests.support.grammars import grammar, grammars


def checked(g, root, forms):
    assert forms[0] == (root,)
    for before, after in pairwise(forms):
        assert after in successors(g, before)
    return forms[-1]


def is_word(form):
    return all(isinstance(symbol, str) for symbol in form)


@given(grammars())
def test_each_marked_variable_has_a_derivation_that_shows_it(g):
    for variable in nullable(g):
        assert checked(g, variable, evidence.why_nullable(g, variable)) == ()
    for variable in generating(g):
        assert is_word(checked(g, variable, evidence.why_generating(g, variable)))
    for variable in reachable(g):
        assert variable in checked(g, g.start, evidence.why_reachable(g, variable))
    for variable in set(g.variables) - useless(g):
        forms = evidence.why_useful(g, variable)
        assert is_word(checked(g, g.start, forms))
        assert any(variable in form for form in forms)
    for source, target in unit_pairs(g):
        forms = evidence.why_unit_pair(g, source, target)
        assert checked(g, source, forms) == (target,)
        assert all(len(form) == 1 for form in forms)


@given(grammars(max_length=4))
def test_each_member_of_first_and_follow_has_a_derivation_that_shows_it(g):
    for variable, terminals in first_sets(g).items():
        for terminal in terminals:
            assert checked(g, variable, evidence.why_first(g, variable, terminal))[0] == terminal
    for variable, terminals in follow_sets(g).items():
        for terminal in terminals:
            form = checked(g, g.start, evidence.why_follow(g, variable, terminal))
            assert (variable, terminal) in pairwise((*form, None))


@given(grammars().filter(lambda g: not is_finite(g)))
def test_pumping_gives_ever_longer_words_of_the_language(g):
    pump = evidence.why_infinite(g)
    checked(g, g.start, pump.approach)
    checked(g, pump.variable, pump.loop)
    words = [pump.word(times) for times in range(3)]
    assert len(words[0]) < len(words[1]) < len(words[2])
    assert all(derives(g, word) for word in words)


def test_an_exponential_derivation_is_given_up():
    g = grammar(";".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(40)) + "; A40 -> ε")
    with pytest.raises(BudgetSpentError):
        evidence.why_nullable(g, g.start)
