import pytest
from automata.fa.dfa import DFA
from hypothesis import given
from hypothesis import strategies as st

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Rule
from grader.formal.regular.automata import reverse, spell_out, trim, with_one_start
from grader.formal.regular.automaton_comparison import shared_words, shortest_difference
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.linear import automaton_of_grammar, grammar_of_automaton, is_right_linear
from grader.formal.regular.minimisation import contract_empty_moves, minimise
from grader.formal.regular.runs import run
from tests.support.automata import ALPHABET, accepted, automata, automaton, outside_nfa
from tests.support.grammars import grammar, words_up_to


def ample():
    return Budget(10**7)


def nth_from_end(n):
    chain = (f"p{i} {letter} p{i + 1}" for i in range(1, n) for letter in "ab")
    return automaton("p0", f"p{n}", "p0 a p0", "p0 b p0", "p0 a p1", *chain)


@given(automata())
def test_rewriting_an_automaton_keeps_its_language(machine):
    words = accepted(machine, 5)
    for rewrite in (spell_out, trim, with_one_start, contract_empty_moves):
        assert accepted(rewrite(machine), 5) == words
    assert accepted(reverse(machine), 5) == {word[::-1] for word in words}
    assert all(len(edge.label) <= 1 for edge in spell_out(machine).transitions)


@given(automata())
def test_the_minimal_dfa_is_complete_and_as_small_as_automata_lib_makes_it(machine):
    dfa = minimise(determinise(machine, ample(), ALPHABET).dfa, ample()).dfa
    assert outside_nfa(dfa) == outside_nfa(machine)
    assert sorted(edge[:2] for edge in dfa.transitions) == [
        (state, (letter,)) for state in sorted(dfa.states) for letter in ALPHABET
    ]
    theirs = DFA.from_nfa(outside_nfa(machine), minify=False).to_complete().minify()
    assert len(dfa.states) == len(theirs.states)


@given(automata(), automata(), st.booleans())
def test_the_difference_is_the_first_that_enumeration_finds(reference, answer, ignore_empty_word):
    found = shortest_difference(reference, answer, ample(), ignore_empty_word=ignore_empty_word)
    if not ignore_empty_word:
        assert found.equal == (outside_nfa(reference) == outside_nfa(answer))
    length = 7 if found.equal else found.checked_length
    wanted, got = (accepted(m, length) - ({""} if ignore_empty_word else set()) for m in (reference, answer))
    assert {len(word) for word in wanted ^ got} == (set() if found.equal else {length})
    assert found.missing == min(map(tuple, wanted - got), default=None)
    assert found.extra == min(map(tuple, got - wanted), default=None)


def test_ignoring_the_empty_word_still_compares_words_that_return_to_the_start():
    found = shortest_difference(
        automaton("p", "p", "p a p"), automaton("p", "", "p a p"), ample(), ignore_empty_word=True
    )
    assert found.missing == ("a",)


@given(automata(), automata())
def test_shared_words_are_counted_by_length(reference, answer):
    wanted, got = accepted(reference, 4), accepted(answer, 4)
    assert shared_words(reference, answer, 4, ample()) == [
        (sum(len(w) == n for w in wanted & got), sum(len(w) == n for w in wanted | got)) for n in range(5)
    ]


def test_a_blow_up_concludes_nothing():
    machine = nth_from_end(30)
    assert shortest_difference(machine, machine, Budget(20_000)).equal is None
    with pytest.raises(BudgetSpentError):
        determinise(machine, Budget(20_000))


@given(automata())
def test_linear_grammars_and_automata_convert_both_ways(machine):
    right, _ = grammar_of_automaton(machine)
    left = Grammar(right.start, tuple(Rule(rule.left, rule.right[::-1]) for rule in right.rules))
    assert all(map(is_right_linear, right.rules))
    assert {"".join(word) for word in words_up_to(right, 4)} == accepted(machine, 4)
    for linear in (right, left):
        assert accepted(automaton_of_grammar(linear), 4) == {"".join(w) for w in words_up_to(linear, 4)}


def test_mixing_left_and_right_linear_rules_gives_no_automaton():
    assert automaton_of_grammar(grammar("S -> a A | ε\nA -> S b")) is None


@given(automata(), st.text("ab", max_size=5))
def test_a_run_is_a_real_path_and_accepts_exactly_the_language(machine, word):
    found = run(machine, tuple(word), ample())
    assert found.accepted == (word in accepted(machine, 5))
    stops = [found.start, *(edge.target for edge in found.path)]
    assert found.start in machine.starts
    assert [edge.source for edge in found.path] == stops[:-1]
    assert set(found.path) <= set(machine.transitions)
    assert "".join(letter for edge in found.path for letter in edge.label) == word[: found.read]
    assert found.accepted == (stops[-1] in machine.accepting and found.read == len(word))
