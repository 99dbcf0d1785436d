"""Runs, grammars and constructions of pushdown automata, against a simulation by brute force."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.parsing.cyk import derives
from grader.formal.pushdown.automata import Move, Pda, PdaConfiguration
from grader.formal.pushdown.constructions import converted, top_down_pda
from grader.formal.pushdown.determinism import competing_moves
from grader.formal.pushdown.runs import accepts, best_run
from grader.formal.pushdown.tidying import tidy, with_endings_moved_out
from grader.formal.pushdown.to_grammar import grammar_of
from grader.formal.symbols import useless
from tests.support.pdas import random_pdas, simulated, words_up_to

WORDS = words_up_to("ab", 4)
CONVENTIONS = st.tuples(
    st.sampled_from([(), ("Z",), ("a",)]), st.sampled_from(["final-state", "empty-stack", "both"])
)


def plenty():
    return Budget(10**7)


def language(pda):
    return {word for word in WORDS if accepts(pda, word, plenty())}


@settings(max_examples=120, derandomize=True, deadline=None)
@given(random_pdas)
def test_the_best_run_is_a_run_and_accepts_when_some_run_does(pda):
    for word in WORDS[:15]:
        run = best_run(pda, word, plenty())
        assert simulated(pda, word, 100) in (run.accepted, None)
        assert run.configurations[0] == pda.initial(word)
        for move, (before, after) in zip(run.moves, pairwise(run.configurations), strict=True):
            assert (move, after) in pda.steps(before)
        assert pda.is_accepting(run.configurations[-1]) == run.accepted


@settings(max_examples=120, derandomize=True, deadline=None)
@given(random_pdas)
def test_every_shape_of_the_grammar_has_the_automatons_words(pda):
    triples = grammar_of(pda, plenty())
    assert not triples.rules or not useless(triples)
    tidied, expected = tidy(triples, plenty()), language(pda)
    for grammar in (triples, tidied, with_endings_moved_out(tidied, plenty())):
        assert {word for word in WORDS if derives(grammar, word, plenty())} == expected


@settings(max_examples=50, derandomize=True, deadline=None)
@given(random_pdas, CONVENTIONS)
def test_the_constructions_keep_the_language(pda, conventions):
    grammar = tidy(grammar_of(pda, plenty()), plenty())
    # A stack that starts empty accepts ε by that alone.
    expected = language(pda) | ({()} if conventions == ((), "empty-stack") else set())
    assert language(converted(pda, *conventions)) == expected
    assert language(top_down_pda(grammar, *conventions)) == expected


@settings(max_examples=50, derandomize=True, deadline=None)
@given(random_pdas)
def test_moves_compete_when_both_apply_in_some_configuration(pda):
    stacks = words_up_to("AZ", 2)
    everywhere = (PdaConfiguration(q, w, s) for q in pda.states for w in WORDS[:7] for s in stacks)
    assert any(competing_moves(pda)) == any(len(list(pda.steps(c))) > 1 for c in everywhere)


def test_a_flooded_stack_hides_no_accepting_run():
    moves = [Move("p", (), (), ("A",), "p"), Move("p", ("a",), ("A",) * 30, (), "f")]
    run = best_run(Pda.of("p", ["f"], moves), ("a",), Budget(20_000))
    assert (run.accepted, len(run.moves)) == (True, 31)


def test_a_run_of_exponential_length_is_decided_but_not_written_out():
    halving = [Move("p", (), (f"X{n}",), (f"X{n + 1}",) * 2, "p") for n in range(60)]
    pda = Pda.of("p", [], [*halving, Move("p", (), ("X60",), (), "p")], ("X0",), "empty-stack")
    assert accepts(pda, (), Budget(20_000))
    with pytest.raises(BudgetSpentError):
        best_run(pda, (), Budget(20_000))
