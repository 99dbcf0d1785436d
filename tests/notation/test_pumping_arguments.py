"""The reader of pumping arguments. Expected words are spelled out in Python, for one value of p."""

from math import factorial

import pytest

from grader.formal.pumping.amounts import value_of
from grader.formal.pumping.arguments import word_at
from grader.notation.errors import NotationError
from grader.notation.pumping.reading import read_argument
from grader.notation.pumping.writing import write_argument, write_briefly

P, PUMPED, LENGTH = 4, 3, 50
AB, BITS = "a" * P + "b" * P, "0" * P + "1" * P


def meaning(text, alphabet, lemma="regular"):
    argument = read_argument(text, alphabet, lemma).argument
    assert read_argument(write_argument(argument, lemma, alphabet), alphabet, lemma).argument == argument
    values = {"p": P, "pumped": PUMPED, "word": LENGTH}
    return "".join(word_at(argument.word, P)), [value_of(count, values) for count in argument.counts]


@pytest.mark.parametrize(
    ("typed", "alphabet", "word"),
    [
        *(
            (typed, "ab", AB)
            for typed in ("a^p b^p", "a^pb^p", "aᵖbᵖ", "a^{p}b^{p}", "a ^ p · b ^ p", "aⁿbⁿ")
        ),
        *((typed, "ab", AB) for typed in ("$a^p b^p \\in L$", "`a^N b^N`", "a<sup>p</sup>b<sup>p</sup>.")),
        (r"\mathtt{a}^{m}\,\mathtt{b}^{m}", "ab", AB),
        ("0^p1^p", "01", BITS),
        ("0^p10^p", "01", "000010000"),
        ("0^2p1^p", "01", "0" * P + BITS),
        ("0^p+1 1^p", "01", "0" + BITS),
        ("0^10 1^p", "01", "0" * 10 + "1" * P),
        *(
            (typed, "ab", "a" + AB)
            for typed in ("a^{p+1}b^p", "aᵖ⁺¹bᵖ", "a^p+1b^p", "a a^p b^p", "a^[1+p]b^p")
        ),
        *(
            (typed, "ab", "a" * 8)
            for typed in ("a^2p", "a²ᵖ", "a^{2 \\cdot p}", "a^(2·p)", "a^(p+p)", "(a^p)^2")
        ),
        *((typed, "ab", "a" * factorial(P)) for typed in ("a^(p!)", "a^p!", "aᵖ!", "a^{p!}", "a^(p(p-1)!)")),
        *((typed, "ab", "a" * 64) for typed in ("a^(p^3)", "a^{p^{3}}", "a^p^3", "a^(p³)", "a^(2^(p+2))")),
        ("a^(p+1)!", "ab", "a" * 120),
        ("a^(p+1)^2", "ab", "a" * 25),
        (r"a^{\frac{p(p+1)}{2}}", "ab", "a" * 10),
        *((typed, "ab", "aa") for typed in ("a^(ceil(p/3))", "a^⌈p/3⌉", r"a^{\lfloor p/2 \rfloor}")),
        ("a^(max(p, 5))", "ab", "a" * 5),
        *((typed, "ab", AB) for typed in ('"a^p b^p"', "xyz = a^p b^p", "a^{n_0} b^{n_0}")),
        ("a^2b^p", "ab", "aabbbb"),
        ("(a b^2)^p ε", "ab", "abb" * P),
        ("a^(the first prime above p+1)", "ab", "a" * 7),
        ("a^q, where q is a prime >= p+1", "ab", "a" * 5),
        ("a^m where m = nextprime(p)", "ab", "a" * 5),
        ("a^p '#' a^p", "a#", "aaaa#aaaa"),
        (r"a^p \# a^p", "a#", "aaaa#aaaa"),
        ("1^p+1^p=1^(2p)", "1+=", "1111+1111=11111111"),
        ("(^p )^p", "()", "(((())))"),
        ("{()}^p", "()", "()()()()"),
        ("p^p q", "pq", "ppppq"),
        ("if^p else^p", ["if", "else"], "if" * P + "else" * P),
    ],
)
def test_words(typed, alphabet, word):
    assert meaning(f"word: {typed}\npump: 2", alphabet) == (word, [2])


@pytest.mark.parametrize(
    ("typed", "counts"),
    [
        ("w = a^p b^p\ni = 0", [0]),
        ("s = a^p b^p, i = 2", [2]),
        ("z=a^pb^p; k=3", [3]),
        ("a^p b^p\n2", [2]),
        ("Homework 3\nLet p be the pumping length.\nChoose w = a^p b^p and pump down.", [0]),
        ("Let n be the pumping constant. Let s be a^n b^n. Then take i = n + 1.", [5]),
        ("1. **Word:** a^p b^p\n2. **Pump:** 0, 2", [0, 2]),
        ("string: w = a^p b^p\npump up", [2]),
        ("w = a^p b^p\npump up, with i = 3", [3]),
        ("w = a^p b^p\nPump down (i = 0)", [0]),
        ("w = a^p b^p\npump up or down", [2, 0]),
        ("Word:\na^p b^p\nPump:\n2 (up)", [2]),
        ("u = a^l b^l  # in the language\npump down: i = 0", [0]),
        ("w = a^p b^p\nxy²z ∉ L", [2]),
        ("w = a^p b^p\ni = 0 or i = 2", [0, 2]),
        ("w = a^p b^p\ni \\in \\{0, 2\\}", [0, 2]),
        ("pump: xy^3z\nword: a^p b^p", [3]),
        ("word: a^p b^p\npump: xz // remove y", [0]),
        ("word: a^p b^p\npump: 1 + p!/|y|", [9]),
        ("word: a^p b^p\nlet k = |y|\ni = \\frac{p!}{k} + 1", [9]),
        ("Proof. Assume L is regular. Choose w = a^p b^p. Pump with i = 2. Contradiction! QED", [2]),
        ("Suppose for contradiction that L is regular with pumping length p.\nw = a^p b^p\ni = 2", [2]),
        ("Let p be the pumping length given by the lemma. Choose s to be the string a^p b^p. i = 0", [0]),
        ("Given m, we pick w = a^m b^m ∈ L, |w| = 2m ≥ m\npump: k = 2\nSo L is not regular.", [2]),
        ("w = a^p b^p (|w| ≥ p)\npump: 2 (gives more a's than b's)", [2]),
        ("w = a^p b^p\npump: xy^2z = a^(p+k) b^p", [2]),
        ("w = a^p b^p\npump: xy^iz, i = 3", [3]),
        ("w = a^p b^p\npump: (0, 2)", [0, 2]),
        ("w = a^p b^p\npump: max(p, 5), uw", [5, 0]),
        ("word: a^p b^p\npump: |w| + 1, |xz|", [51, 47]),
        ("word: a^p b^p\npump: p/|y|, 2 - p", [None, None]),
    ],
)
def test_statements(typed, counts):
    assert meaning(typed, "ab") == (AB, counts)


def test_the_context_free_lemma_has_its_own_lengths():
    typed = "word: a^p b^p\npump: |vy|, |v| + |y| + 1, uv^0xy^0z"
    assert meaning(typed, "ab", "context-free") == (AB, [3, 4, 0])
    assert meaning("word: a^p b^p\npump: |vx|, |uwy|, uwy", "ab", "context-free") == (AB, [3, 47, 0])
    with pytest.raises(NotationError, match=r"\|vy\|, but not"):
        meaning("word: a^p b^p\npump: |y|", "ab", "context-free")


def test_a_later_start_and_another_name_are_kept():
    reading = read_argument("assume n > 5\nword: a^n\npump: 2", "a", "regular")
    assert (reading.argument.first_p, reading.word_line, reading.count_line) == (6, 2, 3)
    assert [warning.code for warning in reading.warnings] == ["pumping-length-renamed"]


@pytest.mark.parametrize(
    ("typed", "cause", "line", "column"),
    [
        ("word: 0^21^p\npump: 2", "which of these digits", 1, 9),
        ("word: 0^p+11^p\npump: 2", "where this exponent ends", 1, 9),
        ("word: 1^p0^21\npump: 2", "where this exponent ends", 1, 12),
        ("word: 0^p + 1\npump: 2", "in brackets", 1, 11),
        ("word: 0^{p+1}!\npump: 2", "in brackets", 1, 14),
        ("word: 0ᵖ²\npump: 2", "cannot stand here", 1, 8),
        ("word: 0p1p\npump: 2", "not in the alphabet", 1, 8),
        ("word: 0^p 1^n\npump: 2", "has no value", 1, 13),
        ("word: 0^i 1^i\npump: 2", "has no value", 1, 9),
        ("word: 0^p 1*\npump: 2", "in place of the star", 1, 12),
        ("word: (0^p 1\npump: 2", "never closed", 1, 7),
        ("word: (0^p 1)^R\npump: 2", "reversed part", 1, 15),
        ("word: 0^|y|\npump: 2", "before it is split", 1, 9),
        ("word: 0^(p/2p)\npump: 2", "divided by what", 1, 13),
        ("word: 0^p\npump: 0 2", "cannot stand here", 2, 9),
        ("word: 0^p\npump: 0/2", "could be a fraction", 2, 7),
        ("word: 0^p\npump: 2 (or else down)", "“or” is not arithmetic", 2, 10),
        ("word: 0^p\npump: 2\nThen xy^2z has too many symbols", "not part of an argument", 3, 1),
        ("word: 0^p\npump: twice", "not arithmetic", 2, 7),
        ("word: 0^p\npump: 1,000", "no comma inside", 2, 7),
        ("word: 0^p\npump down (i = 2)", "No count pumps down", 2, 6),
        ("word: 0^q\npump: 2\nq = " + "(" * 39 + "q", "in terms of itself", 3, 44),
        ("word: 0^p\npump: k", "has no value", 2, 7),
        ("word: 0^p\npump:", "count is missing", 2, 1),
        ("word: 0^p\npump: 0,2,3,4,5,6,7,8,9", "the limit is 8", 2, 1),
        ("word: 0^p", "Say how to pump", 1, None),
        ("word: 0^p\nword: 1^p\npump: 2", "second word", 2, 1),
        ("word: 0^p\ny = 0\npump: 2", "choose the split", 2, 1),
        ("p = 5\nword: 0^p\npump: 2", "choose the pumping length", 1, 1),
        ("word: 0^p\npump: 2\nbut never when the moon is full", "not part of an argument", 3, 1),
        ("word: 0^q\nq = q + 1\npump: 2", "in terms of itself", 2, 5),
        ("word: 0^p\nq = 7\npump: 2", "uses q", 2, 1),
        ("word: 0^p\ni >= 2", "Say how to pump", 2, None),
    ],
)
def test_what_is_unclear_is_sent_back_with_its_place(typed, cause, line, column):
    with pytest.raises(NotationError, match=cause) as raised:
        read_argument(typed, "01", "regular")
    assert (raised.value.line, raised.value.column) == (line, column)


def test_a_group_is_never_guessed_where_brackets_are_symbols():
    with pytest.raises(NotationError, match="two ways"):
        read_argument("word: ()^p\npump: 2", "()", "regular")


@pytest.mark.parametrize(
    ("word", "brief"),
    [("", "ε"), ("aaabb", "aaabb"), ("a" * 12 + "b" + "ab" * 5, "a¹²(ba)⁵b"), (["if"] * 2, "if if")],
)
def test_long_words_are_written_briefly(word, brief):
    assert write_briefly(tuple(word)) == brief
