"""The repair searches, against automata-lib and a brute-force search."""

import re
from itertools import product
from random import Random

from automata.fa.dfa import DFA
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton, Transition, has_finite_language, rename
from grader.formal.regular.regex import automaton_of_regex
from grader.formal.regular.repair.expression_edits import CLOSE, EMPTY_WORD, OPEN, OR, PLUS, STAR
from grader.formal.regular.repair.expressions import repair_expression
from grader.formal.regular.repair.fewest import repair_automaton
from grader.formal.regular.repair.likeness import is_near_copy
from grader.formal.regular.repair.matching import DfaSearch
from grader.formal.regular.repair.paths import NfaSearch
from grader.formal.regular.repair.target import Target
from grader.notation.expressions.reading import read_regex
from tests.support.automata import ALPHABET, accepted, all_words, automata, outside_nfa
from tests.support.machine_slips import slipped_expression

STATES = ("p", "q", "r")
SLOTS = list(product(STATES, ALPHABET))
tables = st.tuples(
    st.sampled_from(STATES), *[st.booleans()] * len(STATES), *[st.sampled_from([*STATES, None])] * len(SLOTS)
)


def ample():
    return Budget(10**8)


def dfa_of(table):
    """A table is the start, whether each state accepts, and a target or None for each slot."""
    edges = [Transition(p, (a,), q) for (p, a), q in zip(SLOTS, table[4:], strict=True) if q]
    return Automaton.of(
        table[:1], [s for s, yes in zip(STATES, table[1:4], strict=True) if yes], edges, STATES
    )


def tables_near(table):
    choices = [STATES, *[(False, True)] * len(STATES), *[(*STATES, None)] * len(SLOTS)]
    return {(*table[:n], value, *table[n + 1 :]) for n, values in enumerate(choices) for value in values}


def same_language(one, other):
    # The short words are a quick test. automata-lib has the last word.
    return all(accepted(one, n) == accepted(other, n) for n in (1, 4)) and outside_nfa(one) == outside_nfa(
        other
    )


@settings(max_examples=40)
@given(tables, st.randoms(use_true_random=False), st.integers(1, 3))
def test_a_dfa_gets_a_right_repair_and_none_is_shorter(right, random, slips):
    table = right
    for _ in range(slips):
        table = random.choice(sorted(tables_near(table) - {table}, key=str))
    reference, answer = dfa_of(right), dfa_of(table)
    assume(not same_language(reference, answer))
    search = DfaSearch(Target.of(reference, ALPHABET, ample()), False, False, ample())
    repair = repair_automaton(answer, search, 3, ample())
    assert same_language(reference, repair.result)
    assert len({edge[:2] for edge in repair.result.transitions}) == len(repair.result.transitions)
    assert len(repair.corrections) <= slips
    nearer = {table}
    for _ in repair.corrections[1:]:
        nearer = set().union(*map(tables_near, nearer))
    assert not any(same_language(reference, dfa_of(other)) for other in nearer)


@settings(max_examples=40)
@given(tables, automata(labels=("", "a", "a", "b", "b", "ab")))
def test_a_repair_of_any_automaton_is_the_minimal_complete_dfa_if_that_is_asked(right, answer):
    reference = dfa_of(right)
    search = DfaSearch(Target.of(reference, ALPHABET, ample()), True, True, Budget(100_000))
    if repair := repair_automaton(answer, search, 6, ample()):
        result, smallest = repair.result, DFA.from_nfa(outside_nfa(reference)).to_complete().minify()
        assert same_language(reference, result)
        assert (len(result.starts), len(result.states)) == (1, len(smallest.to_complete().states))
        assert sorted(edge[:2] for edge in result.transitions) == sorted(
            product(result.states, zip(ALPHABET))
        )


def nfas_near(nfa):
    labels, edges = [(), *zip(ALPHABET)], set(nfa.transitions)
    changed = [edges ^ {Transition(*edge)} for edge in product(nfa.states, labels, nfa.states)]
    for old in nfa.transitions:
        others = [*(old._replace(target=q) for q in nfa.states), *(old._replace(label=w) for w in labels)]
        changed += [edges - {old} | {new} for new in others]
    for transitions in changed:
        yield Automaton.of(nfa.starts, nfa.accepting, sorted(transitions), nfa.states)
    for state in nfa.states:
        yield Automaton.of([state], nfa.accepting, nfa.transitions, nfa.states)
        yield Automaton.of(nfa.starts, nfa.accepting ^ {state}, nfa.transitions, nfa.states)


@settings(max_examples=40)
@given(
    automata(labels=("", "a", "a", "b", "b"), most_starts=1),
    st.randoms(use_true_random=False),
    st.integers(1, 2),
)
def test_an_nfa_gets_a_right_repair_and_none_is_shorter(reference, random, slips):
    answer = reference
    for _ in range(slips):
        answer = random.choice([nfa for nfa in nfas_near(answer) if nfa != answer])
    assume(not same_language(reference, answer))
    search = NfaSearch(Target.of(reference, ALPHABET, ample()), 1, False, ample())
    repair = repair_automaton(answer, search, 2, ample())
    assert same_language(reference, repair.result)
    assert len(repair.result.starts) == 1
    assert (len(repair.corrections) == 1) == any(same_language(reference, nfa) for nfa in nfas_near(answer))


@settings(max_examples=20)
@given(st.sampled_from(["(a|b)*ab", "a*ba*b", "(ab|b)*(a|ε)", "a(ba)*|bb*"]), st.integers(0, 999))
def test_the_steps_of_a_repair_lead_to_an_expression_that_python_finds_right(right, seed):
    def words(text):
        return {word for word in all_words(7) if re.fullmatch(text.replace("ε", "()"), word)}

    text, _ = slipped_expression(right, 1, Random(seed))
    assume(words(text) != words(right))
    target = Target.of(automaton_of_regex(read_regex(right, ALPHABET).regex), ALPHABET, ample())
    (step,) = repair_expression(read_regex(text, ALPHABET).regex, target, 2, ample(), ample()).steps
    signs = {OPEN: "(", CLOSE: ")", OR: "|", STAR: "*", PLUS: "+", EMPTY_WORD: "ε"}
    assert words("".join(signs.get(token, token) for token in step.edit.applied_to(step.before))) == words(
        right
    )


@settings(max_examples=40)
@given(automata())
def test_finite_languages_and_renamed_copies_are_recognised(machine):
    assert has_finite_language(machine) == DFA.from_nfa(outside_nfa(machine)).isfinite()
    copy = rename(machine, dict(zip(machine.states, reversed(machine.states), strict=True)))
    assert is_near_copy(copy, machine, 0, ample())
    start = machine.starts[0]
    other = Automaton.of(machine.starts, machine.accepting ^ {start}, machine.transitions)
    assert not is_near_copy(other, machine, 0, ample())
