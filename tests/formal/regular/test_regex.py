import pytest
from hypothesis import given

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.formal.regular.regex_algebra import concatenation, star, union
from grader.formal.regular.state_elimination import eliminate_states
from grader.notation.expressions.writing import write_regex
from tests.support.automata import accepted, automata, automaton, matched, outside_nfa, regexes


@given(regexes())
def test_the_automaton_accepts_what_python_matches(regex):
    words = matched(regex, 4)
    assert accepted(automaton_of_regex(regex), 4) == words
    assert regex.nullable == ("" in words)


@given(regexes(), regexes())
def test_the_identities_keep_the_language(left, right):
    assert matched(union(left, right), 4) == matched(Regex("union", (left, right)), 4)
    assert matched(concatenation(left, right), 4) == matched(Regex("concatenation", (left, right)), 4)
    assert matched(star(left), 4) == matched(Regex("star", (left,)), 4)


@given(automata())
def test_state_elimination_keeps_the_language(machine):
    regex = eliminate_states(machine, Budget(10**6)).regex
    assert outside_nfa(automaton_of_regex(regex)) == outside_nfa(machine)


@pytest.mark.parametrize(
    ("machine", "expected"),
    [
        (automaton("p", "r", "p a p", "p b p", "p a q", "q bb r"), "(a+b)*abb"),
        (automaton("p", "p q", "p a q", "q a q"), "a*"),
        (automaton("p", "q", "p ε p", "p a p", "p ε q", "q a q"), "a*"),
        (automaton("start", "end", "start a end"), "a"),
        (automaton("p", "", "p a p"), "∅"),
    ],
)
def test_state_elimination_gives_the_expression_that_a_person_would(machine, expected):
    assert write_regex(eliminate_states(machine, Budget(1000)).regex) == expected


def test_an_exponential_expression_spends_the_budget():
    edges = (f"{p} {'ab'[p * q % 2]} {q}" for p in range(20) for q in range(20))
    with pytest.raises(BudgetSpentError):
        eliminate_states(automaton("0", "19", *edges), Budget(50_000))
