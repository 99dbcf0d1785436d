from collections import Counter
from itertools import product
from random import Random
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.comparing import bounded
from grader.formal.comparing.agreement import agreement, takes_every_word
from grader.formal.comparing.comparison import MOST_WORK, Comparison, compare, reachable_length
from grader.formal.grammar import Grammar, Rule
from tests.support.answers import LANGUAGES, assignment_for, random_grammar, slip
from tests.support.deep_mistakes import MATCHED, counting_modulo, palindromes
from tests.support.grammars import grammar, grammars, words_up_to
from tests.support.oracles import first_difference, words_by_pyformlang

LENGTH = 5
# In code-point order "Z" comes before "i", and "i" "d" is not "id".
TERMINALS = ("id", "i", "Z")
LITTLE = 0.02


def with_one_slip(seed):
    random = Random(seed)
    reference = random_grammar(random, random.randint(1, 3), TERMINALS)
    return reference, slip(reference, random)


def holds_to_oracle(pairs, words, examples):
    outcomes = Counter()

    @settings(max_examples=examples)
    @given(pairs, st.booleans())
    def check(pair, ignore_empty_word):
        result = compare(*pair, LENGTH, ignore_empty_word=ignore_empty_word, effort=LITTLE)
        ignored = {()} if ignore_empty_word else set()
        if difference := first_difference(*(words(g, LENGTH) - ignored for g in pair)):
            length = max(len(word or ()) for word in difference)
            assert result == Comparison(False, True, length, *difference)
            outcomes[tuple(word is not None for word in difference)] += 1
        elif result.equal is False:
            assert result.checked_length > LENGTH
        else:
            outcomes[result.equal] += 1

    check()
    assert outcomes.keys() >= {True, (True, False), (False, True), (True, True)}


def test_the_shortest_difference_of_random_grammars_is_that_of_brute_force():
    holds_to_oracle(st.tuples(*[grammars(terminals=TERMINALS)] * 2), words_up_to, 200)


@pytest.mark.parametrize("words", [words_up_to, words_by_pyformlang])
def test_the_shortest_difference_after_one_slip_is_that_of_an_oracle(words):
    holds_to_oracle(st.integers().map(with_one_slip), words, 100)


@pytest.mark.parametrize("convention", ["either", "keep", "drop"])
@pytest.mark.parametrize("reference_has_it", [False, True])
@pytest.mark.parametrize("answer_has_it", [False, True])
def test_the_empty_word_is_held_to_the_convention(convention, reference_has_it, answer_has_it):
    reference = grammar("S -> a S b | a b" + " | ε" * reference_has_it)
    report = assignment_for(reference, empty_word=convention).grade(
        "S -> a T" + " | ε" * answer_has_it + "\nT -> a T b | b"
    )
    is_extra = answer_has_it and (convention == "drop" or not reference_has_it)
    is_missing = reference_has_it and not answer_has_it and convention == "keep"
    assert report.language.extra == ([] if is_extra else None)
    assert report.language.missing == ([] if is_missing else None)
    assert report.verdict == ("incorrect" if is_extra or is_missing else "correct")


def test_without_a_proof_agreement_is_claimed_only_up_to_a_length_far_past_the_one_asked_for():
    result = compare(*LANGUAGES["twice as many a's as b's"])
    assert (result.equal, result.proved) == (True, False)
    assert result.checked_length >= 40
    assert 0 < result.work < MOST_WORK


def test_a_difference_is_kept_when_no_work_is_left_to_look_at_the_other_side(monkeypatch):
    monkeypatch.setattr(bounded, "_SECOND_WORD_WORK", 0)
    assert compare(grammar("S -> a b"), grammar("S -> a a")) == Comparison(False, True, 2, None, ("a", "a"))


def test_a_counterexample_that_cyk_does_not_confirm_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(bounded.BoundedComparison, "advance", lambda *_: (("a", "b"), None))
    with pytest.raises(RuntimeError, match="does not confirm"):
        compare(grammar(MATCHED), grammar(MATCHED))


def test_regular_grammars_are_decided_however_long_the_first_difference():
    result = compare(grammar("S -> S a | ε"), grammar(counting_modulo((7, 11, 13, 3), "a", "")))
    assert result == Comparison(False, True, 3003, missing=("a",) * 3003)


def test_regular_grammars_of_any_shape_are_proved_equal():
    result = compare(*LANGUAGES["contains aba"])
    assert (result.equal, result.proved) == (True, True)


def test_padding_cannot_lower_the_bar():
    letters = "abcdefgh"
    any_word = grammar("S -> ε | " + " | ".join(f"{letter} S" for letter in letters))
    all_but_length_13 = (
        f"S -> {'Y ' * 12}| {'X ' * 14}T; T -> X T | ε; Y -> X | ε; X -> {' | '.join(letters)}"
    )
    assert len(compare(any_word, grammar(all_but_length_13)).missing) == 13
    padded = compare(
        any_word, grammar(f"{all_but_length_13}; S -> P; {palindromes(letters, 'P')}"), effort=0.1
    )
    assert padded.equal is not True
    assert padded.checked_length < 13


def test_an_answer_that_is_neither_proved_nor_compared_far_enough_is_undecided():
    pair = LANGUAGES["twice as many a's as b's"]
    result = compare(*pair, 100, effort=LITTLE)
    assert (result.equal, result.proved) == (None, False)
    assert compare(*pair, result.checked_length, effort=LITTLE).equal is True
    assert compare(*pair, result.checked_length + 1, effort=LITTLE).equal is None


def test_a_grammar_too_large_to_work_on_is_undecided_and_earns_nothing():
    random, reference = Random(0), grammar(MATCHED)
    rules = (Rule(reference.start, tuple(random.choices("ab", k=1000))) for _ in range(40))
    huge = Grammar(reference.start, (*reference.rules, *rules))
    assert compare(reference, huge) == Comparison(None, False, None)
    assert agreement(reference, huge) == (0, 0)
    assert reachable_length(huge, 16) == 0


def test_validate_names_the_length_that_a_costly_reference_can_reach():
    reference = grammar(palindromes("abcdefghij"))
    reached = reachable_length(reference, 16)
    assert 6 <= reached < 16
    (concern,) = (c for c in assignment_for(reference).concerns() if c.severity == "error")
    assert f"length = {reached} or less" in concern.message
    assert all(c.severity != "error" for c in assignment_for(reference, length=reached).concerns())


@pytest.mark.parametrize(
    "answer", ["S -> a S | S b | ε", "S -> a a S b b | ε", "S -> a S | b S | ε", "S -> a b"]
)
def test_agreement_is_the_mean_share_of_words_inside_and_outside(answer):
    pair = grammar("S -> a S b | ε"), grammar(answer)
    wanted, derived = (words_up_to(g, 12) for g in pair)
    by_length = [list(product("ab", repeat=n)) for n in range(1, 13)]
    inside = [fmean(w in derived for w in ws if w in wanted) for ws in by_length[1::2]]
    outside = [fmean(w not in derived for w in ws if w not in wanted) for ws in by_length]
    assert agreement(*pair) == pytest.approx((fmean(inside), fmean(outside)))
    assert takes_every_word(*pair) == all(w in derived for ws in by_length for w in ws)
