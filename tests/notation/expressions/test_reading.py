import re

import pytest
from hypothesis import given

from grader.formal.regular.regex import automaton_of_regex
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.expressions.writing import write_regex
from tests.support.automata import ALPHABET, accepted, all_words, matched, regexes


@pytest.mark.parametrize(
    ("typed", "python"),
    [
        ("(a+b)*abb", "[ab]*abb"),
        ("ab*|ba", "ab*|ba"),
        (" ( a ∪ b ) ∗ · a\n\n", "[ab]*a"),
        ("(a U b)* . a", "[ab]*a"),
        (r"$\left(a \cup \varepsilon\right)^{*} b^*$", "a*b*"),
        ("r = a(λ+b)", "ab?"),
        ("```\na + epsilon\n```", "a?"),
        ("# my answer\n(e+a)(!+b)", "a?b?"),
        ("a+()", "a?"),
        ("（𝑎＋𝜀）∗а", "a+"),
        ("1. L = L(a*b) // my answer", "a*b"),
        (r"\(r = a^*b\)", "a*b"),
        ('"a*b"', "a*b"),
        ("a∅ + b{} + ∅*", ""),
        ("Σ*aΣ", "[ab]*a[ab]"),
        ("(ab)+", "(ab)+"),
        ("(a+|b)a?", "(a+|b)a?"),
        ("a^+b⁺ + b", "a+b+|b"),
        ("(a+b)^2b²a^{0}", "[ab]{2}bb"),
        ('"ab"*', "(ab)*"),
        ("\ufeffa\u200bb", "ab"),
        ("<?xml version='1.0'?><structure><type>re</type><expression>!+a*b</expression></structure>", "|a*b"),
    ],
)
def test_spellings(typed, python):
    expected = {word for word in all_words(5) if re.fullmatch(python, word)}
    assert matched(read_regex(typed, ALPHABET).regex, 5) == expected


@pytest.mark.parametrize(
    ("typed", "line", "column", "advice"),
    [
        ("a+b+", 1, 4, "a^+"),
        ("(a+b)+", 1, 6, "a^+"),
        ("(a|)b", 1, 3, "ε"),
        ("\n*a", 2, 1, "Nothing comes before"),
        ("a(b(a)", 1, 2, "never closed"),
        ("r = ab)", 1, 7, "closes nothing"),
        ("[ab]*", 1, 1, "round brackets"),
        ("a{2,}", 1, 2, "a^{3}"),
        ("a.*", 1, 2, "any one symbol"),
        ("a^21", 1, 2, "a^{3}"),
        ("a&b", 1, 2, "neither"),
        ("'a", 1, 1, "never closed"),
        ("a*\nb*", 2, None, "one line"),
        ("I do not know", 1, 1, "not in the alphabet"),
        ("(a^{999})^{999}", 1, 10, "shorter"),
        ("a" * 3001, None, None, "shorter"),
        (" ", None, None, "no regular expression"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_doubtful_text_is_refused_with_its_place(typed, line, column, advice):
    with pytest.raises(NotationError, match=re.escape(advice)) as caught:
        read_regex(typed, ALPHABET)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_the_alphabet_wins_over_rare_spellings():
    regex = read_regex("e.U!id'+'", ["e", ".", "U", "!", "id", "+"]).regex
    assert [part.terminal for part in regex.operands] == ["e", ".", "U", "!", "id", "+"]


@pytest.mark.parametrize(
    ("typed", "codes"), [("(a|b)+a", ["plus-as-union"]), ("a+e", ["rare-spelling"]), ("a+b", [])]
)
def test_readings_that_may_surprise_are_pointed_out(typed, codes):
    assert [warning.code for warning in read_regex(typed, ALPHABET).warnings] == codes


def test_nesting_deeper_than_the_recursion_limit():
    typed = "(" * 700 + "a" + "b)*" * 700
    regex = read_regex(typed, ALPHABET).regex
    assert write_regex(regex) == typed
    assert len(automaton_of_regex(regex).states) > 700


@given(regexes(terminals=("a", "e", "+", "'", "id", "ε", "U", "$")))
def test_what_is_written_reads_back(regex):
    machine = automaton_of_regex(regex)
    again = read_regex(write_regex(regex), machine.alphabet).regex
    assert accepted(automaton_of_regex(again), 4) == accepted(machine, 4)
    assert write_regex(again) == write_regex(regex)
