"""The library's model answers against brute force. The product gives only the answer and a variant's keys."""

import re
from itertools import pairwise

import pytest

from grader.exercises.loading import build_assignment
from tests.exercises.library import brute_force as brute
from tests.exercises.library.brute_force import LIBRARY, grammar_words, read_rules

LENGTH = 8
DEFAULT_STAGES = [["no-epsilon"], ["no-epsilon", "no-unit"], ["no-epsilon", "no-unit", "no-useless"], ["cnf"]]


def each(*kinds):
    return pytest.mark.parametrize(
        "name", [name for name in brute.ON_GRAMMARS if LIBRARY[name]["kind"] in kinds]
    )


def solved(name):
    """The assignment's keys, with those of a variant if it is personal, and its model answer."""
    assignment = build_assignment(LIBRARY[name])
    variant = assignment.draw_variant(7, 3)
    return LIBRARY[name] | variant, assignment.with_variant(variant).solve()


def sets_in(text):
    return [set(filter(None, inside.split(", "))) for inside in re.findall(r"\{(.*?)\}", text)]


@each("transform", "language", "steps")
def test_each_grammar_has_the_words_and_the_forms(name):
    keys, answer = solved(name)
    stages = keys.get("stages", DEFAULT_STAGES) if keys["kind"] == "steps" else [keys.get("forms", [])]
    expected = grammar_words(keys["grammar"], LENGTH)
    assert len(expected) > 1
    if keys.get("empty_word") == "drop":
        expected -= {""}
    for text, forms in zip(answer.split("---"), stages, strict=True):
        assert grammar_words(text, LENGTH) == expected
        assert [form for form in forms if not brute.has_form(read_rules(text), form)] == []
    assert keys.get("start_on_right", True) or brute.has_form(read_rules(text), "no-start-on-right")


@each("closure")
def test_a_closure_has_the_words_of_the_operation(name):
    keys, answer = solved(name)
    first, *others = (grammar_words(text, LENGTH) for text in keys["grammars"])
    if keys["operation"] == "union":
        expected = first.union(*others)
    elif keys["operation"] == "reverse":
        expected = {word[::-1] for word in first}
    else:
        expected = {""}
        for factor in [first | {""}] * LENGTH if keys["operation"] == "star" else [first, *others]:
            expected = {u + v for u in expected for v in factor if len(u + v) <= LENGTH}
    assert grammar_words(answer, LENGTH) == expected


@each("regular")
def test_a_regular_answer_has_the_words_and_the_form(name):
    keys, answer = solved(name)
    words_of = brute.WORDS_OF.get(keys["answer"], brute.automaton_words)
    words = brute.reference_words(keys, LENGTH)
    assert words_of(answer, LENGTH) == words
    assert all(brute.has_form(read_rules(answer), form) for form in keys.get("forms", []))
    if keys["answer"] == "dfa":
        moves = [(state, label) for state, label, _ in brute.read_edges(answer)]
        states, alphabet = {state for state, _ in moves}, set("".join(words))
        assert sorted(moves) == sorted((state, symbol) for state in states for symbol in alphabet)
        if keys.get("minimal"):
            halves = list(brute.all_words(alphabet, LENGTH // 2))
            assert len(states) == len({frozenset(v for v in halves if u + v in words) for u in halves})


@each("derivation", "ambiguity")
def test_each_step_of_a_derivation_applies_a_rule_in_order(name):
    keys, answer = solved(name)
    rules, is_ambiguity = read_rules(keys["grammar"]), keys["kind"] == "ambiguity"
    order = keys.get("order", "leftmost" if is_ambiguity else "any")
    derivations = {tuple(map(brute.read_form, line.split("=>"))) for line in answer.splitlines()}
    assert len(derivations) == (2 if is_ambiguity else 1)
    for forms in derivations:
        assert forms[0] == (brute.start_of(rules),)
        for before, after in pairwise(forms):
            places = [i for i, symbol in enumerate(before) if symbol in rules]
            places = {"any": places, "leftmost": places[:1], "rightmost": places[-1:]}[order]
            assert after in [
                before[:i] + right + before[i + 1 :] for i in places for right in rules[before[i]]
            ]
    (word,) = {"".join(forms[-1]) for forms in derivations}
    assert not any(map(brute.is_variable, word))
    assert is_ambiguity or word == keys["word"]


@each("cyk")
def test_each_cell_has_the_variables_that_derive_its_substring(name):
    keys, answer = solved(name)
    word = tuple(keys["word"])
    derived = brute.forms(read_rules(keys["grammar"]), len(word))
    assert [sets_in(line) for line in answer.splitlines()] == [
        [{v for v in derived if word[i : i + n] in derived[v]} for i in range(len(word) - n + 1)]
        for n in range(1, len(word) + 1)
    ]


@each("symbols")
def test_a_set_has_its_members(name):
    keys, answer = solved(name)
    rules, ask = read_rules(keys["grammar"]), keys["ask"]
    if ask == "unit-pairs":
        units = {(v, right[0]) for v in rules for right in rules[v] if len(right) == 1 and right[0] in rules}
        expected = [{f"({a},{b})" for a in rules for b in brute.led_to(a, units) - {a}}]
    elif ask == "first":
        words = brute.forms(rules, 5)
        expected = [{word[0] if word else "ε" for word in words[v]} for v in rules]
    elif ask == "follow":
        forms = brute.forms(rules, 5, kept=rules)[brute.start_of(rules)]
        neighbours = {pair for form in forms for pair in pairwise((*form, "$"))}
        expected = [{b for a, b in neighbours if a == v and b not in rules} for v in rules]
    else:
        expected = [getattr(brute, ask)(rules)]
    assert sets_in(answer) == expected


@each("decide")
def test_a_decision_fits_the_short_words(name):
    keys, answer = solved(name)
    words = grammar_words(keys["grammar"], len(keys.get("word", "")) or 2 * LENGTH)
    # These grammars are small: a finite language has only short words, and an infinite one no long gaps.
    facts = {
        "member": keys.get("word") in words,
        "empty": not words,
        "finite": all(len(w) < LENGTH for w in words),
    }
    assert answer == ("yes" if facts[keys["ask"]] else "no")


@each("words")
def test_the_words_are_in_the_right_lists(name):
    keys, answer = solved(name)
    inside, outside = (
        {w.strip("ε") for w in line.split(": ")[1].split(", ")} for line in answer.splitlines()
    )
    language = grammar_words(keys["grammar"], max(map(len, inside | outside)))
    assert (len(inside & language), len(outside - language)) == (keys["inside"], keys["outside"])
    assert inside <= language
    assert outside.isdisjoint(language)
