from functools import partial
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import BudgetSpentError
from grader.formal.conversion import conversions
from grader.formal.finiteness import is_empty, is_finite
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.cnf import simplify, to_cnf
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules, with_new_start
from grader.formal.transformations.gnf import to_gnf
from grader.formal.transformations.left_corner import left_corner_transform
from grader.formal.transformations.left_recursion import remove_left_recursion
from grader.formal.transformations.stand_ins import isolate_terminals
from grader.formal.transformations.trace import Rewritten
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import remove_useless
from tests.support.form_definitions import broken_forms
from tests.support.grammars import all_words, grammar, grammars, words_up_to
from tests.support.oracles import for_pyformlang

LENGTH = 8

TRANSFORMATIONS = {
    "epsilon": (remove_epsilon_rules, ["no-epsilon"]),
    "unit": (remove_unit_rules, ["no-unit"]),
    "useless": (remove_useless, ["no-useless"]),
    "new-start": (with_new_start, ["no-start-on-right"]),
    "binarise": (binarise, ["no-long"]),
    "terminals": (isolate_terminals, ["no-mixed"]),
    "simplify": (simplify, ["no-epsilon", "no-unit", "no-useless"]),
    "cnf": (to_cnf, ["cnf", "no-useless"]),
    "gnf": (to_gnf, ["gnf", "no-useless", "no-left-recursion"]),
    "paull": (remove_left_recursion, ["no-left-recursion"]),
    "paull-with-epsilon": (partial(remove_left_recursion, epsilon_tails=True), ["no-left-recursion"]),
    "left-corner": (lambda g: left_corner_transform(simplify(g)), ["no-left-recursion", "no-epsilon"]),
}


@pytest.mark.parametrize("name", TRANSFORMATIONS)
@settings(max_examples=60)
@given(g=grammars(variables="SAB"))
def test_keeps_the_language_and_reaches_its_form(name, g):
    transform, forms = TRANSFORMATIONS[name]
    result = transform(g)
    assert not broken_forms(result, forms)
    assert words_up_to(result, LENGTH) == words_up_to(g, LENGTH)


@pytest.mark.parametrize("name", TRANSFORMATIONS)
@settings(max_examples=15)
@given(g=grammars(variables="SA"))
def test_pyformlang_finds_the_same_words_afterwards(name, g):
    before, after = for_pyformlang(g), for_pyformlang(TRANSFORMATIONS[name][0](g))
    assert all(before.contains(word) == after.contains(word) for word in all_words("ab", 3))


@given(grammars())
def test_dropping_the_empty_word_loses_only_that(g):
    result = to_cnf(g, keep_empty_word=False)
    assert words_up_to(result, LENGTH) == words_up_to(g, LENGTH) - {()}
    assert for_pyformlang(result).is_normal_form()


@given(grammars())
def test_emptiness_and_finiteness_agree_with_pyformlang(g):
    assert is_empty(g) == for_pyformlang(g).is_empty()
    assert is_finite(g) == for_pyformlang(g).is_finite()


@given(grammars())
def test_the_trace_leads_from_the_grammar_to_the_same_result(g):
    trace = []
    result = to_cnf(g, trace=trace)
    steps = [step for step in trace if isinstance(step, Rewritten)]
    assert (steps[0].before, steps[-1].after) == (g, result)
    assert all(one.after == other.before for one, other in pairwise(steps))
    assert result == to_cnf(g)


ALWAYS_POSSIBLE = ["no-epsilon", "no-unit", "no-useless", "no-left-recursion", "no-start-on-right"]


@given(
    grammars(variables="SAB").filter(lambda g: words_up_to(g, 4) - {()}),
    st.lists(st.sampled_from(ALWAYS_POSSIBLE)),
    st.sampled_from([[], ["cnf"], ["gnf"], ["no-long"], ["no-mixed", "no-long"]]),
    st.booleans(),
)
def test_forms_are_reached_together(g, forms, shape, keep):
    result = next(conversions(g, forms + shape, keep_empty_word=keep)).grammar
    assert not broken_forms(result, forms + shape)
    assert words_up_to(result, LENGTH) == words_up_to(g, LENGTH) - (set() if keep else {()})


def test_nongenerating_variables_go_before_unreachable_ones():
    assert remove_useless(grammar("S -> A B | a; A -> b; B -> B")) == grammar("S -> a")


def test_the_compiler_course_example_of_left_recursion():
    result = remove_left_recursion(grammar("E -> E + T | T; T -> T * x | x"), epsilon_tails=True)
    assert result == grammar("E -> T E1; E1 -> + T E1 | ε; T -> x T1; T1 -> * x T1 | ε")


def test_forty_nullable_symbols_are_binarised_first():
    names = [f"N{n}" for n in range(40)]
    g = grammar(f"S -> {' '.join(names)};" + ";".join(f"{name} -> a | ε" for name in names))
    assert len(to_cnf(g).rules) < 2_000
    with pytest.raises(BudgetSpentError):
        remove_epsilon_rules(g)


def test_a_long_unit_chain_collapses():
    g = grammar(";".join(f"A{n} -> A{n + 1}" for n in range(1_000)) + "; A1000 -> a")
    assert to_cnf(g) == grammar("A0 -> a")


def test_gnf_stays_small_where_substitution_explodes():
    g = grammar(";".join(f"A{n} -> A{n + 1} a | A{n + 1} b" for n in range(30)) + "; A30 -> c")
    result = to_gnf(g)
    assert not broken_forms(result, ["gnf"])
    assert len(result.rules) < 200
