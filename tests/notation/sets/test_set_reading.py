"""What sheets write, against a predicate for each; and what must be refused."""

import re
from itertools import product

import pytest

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.sets.membership import contains
from grader.notation.errors import NotationError
from grader.notation.sets.reading import read_set
from grader.notation.sets.writing import write_set


def blocks(test):
    return lambda w: (found := re.fullmatch("(a*)(b*)", w)) and test(*map(len, found.groups()))


SPELLINGS = [
    (blocks(lambda n, m: abs(n - m) == 2), "{a^i b^j : |i - j| = 2}", "{a^i b^j | |i-j| > 1, |j-i| <= 2}"),
    (lambda w: "ab" in w and w.endswith("b"), "{w in {a,b}* | w contains ab as a substring and ends with b}"),
    (
        blocks(lambda n, m: m == 2 * n + 1),
        r"$L_1 = \{a^n b^{2n+1} \mid n \geq 0\}$",
        r"\[ L = \left\{\, \mathtt{a}^n \mathtt{b}^{2n+1} : n \in \mathbb{N} \,\right\}. \]",
        "L = {aⁿb²ⁿ⁺¹ ∣ n ≥ 0}.",
        "{a^nb^m : m = 2n + 1, where n, m ≥ 0}",
        "{ a^n b^m such that n = (m-1)/2 }",
        "{ w | w = a^k b^(2k+1) for some integer k >= 0 }",
        "{a<sup>n</sup>b<sup>2n+1</sup> | for all n &gt;= 0}",
        "{ a^n (bb)^n | n >= 0 } {b}",
    ),
    (
        lambda w: w.count("a") % 3 == 1,
        "{w ∈ {a,b}* : n_a(w) mod 3 = 1}",
        "{w ∈ Σ* | N_a(w) ≡ 1 (mod 3)}, Σ = {a, b}",
        r"Σ = {a,b}; L = {w in Σ^* : |w|_a = 1 mod 3}",
        r"\{ w \in \{a,b\}^{*} \mid \#_a(w) \equiv 1 \pmod{3} \}",
        "{ w | the number of a's in w = 3k + 1 } over {a,b}",
        "{ w in (a|b)* | #(a, w) + 2 is divisible by 3 }",
        "{ w in {a,b}* | 3 | #a - 1 }",
        "{ w in {a,b}* : ∃k: #a(w) = 3k + 1 }",
    ),
    (
        lambda w: "bb" not in w and w.endswith("a"),
        "{ w in {a,b}* | w does not contain the substring bb and w ends in a }",
        r"\{ w \in \{a,b\}^+ \mid \neg (w \text{ contains } bb) \land w \text{ ends with } a \}",
        "{ w in {a,b}* | 'bb' is not a substring of w, a is a suffix of w }",
        r"{a,b}*{a} \ {a,b}* bb {a,b}*",
        "{ w in {a,b}* | w ends with a, u != bb for every substring u of w }",
    ),
    (
        lambda w: w in ("", "a", "ab"),
        "{λ, a, ab}",
        r"\{\varepsilon\} \cup \{a\}\{\epsilon, b\}",
        "{ε} U {a, ab}",
    ),
    (
        blocks(lambda n, m: n in (1, 2) and m >= 1),
        "{a^n b^m | n in {1, 2}, m ∈ ℕ+}",
        "{a^i b^j | i < 3, 1 <= i, j}",
    ),
    (blocks(lambda n, m: n in (1, 2, 4) and not m), "{a^(2^n)}", "{a^n | n is a power of 2}"),
    (blocks(lambda n, m: n % 2 and not m), "{a^n | n != 2k for all k}", "{a^n | not (n = 2k for some k)}"),
    (blocks(lambda n, m: n in (2, 3, 4) and not m), "{a^n | n = 2k or n = 3k for some k >= 1}"),
    (
        lambda w: w == w[::-1],
        "{x ∈ {a,b}* | x = x^r}",
        "{x ∈ {a,b}* | x = rev x}",
        "{x ∈ {a,b}* | rev(x) = x}",
        "{x y x^{rev} | x ∈ {a,b}*, y ∈ {a,b}?}",
    ),
    (lambda w: len(w) < 2 or w in ("aa", "bb"), "{x^r | x ∈ {a,b}, r <= 2}"),
    (
        lambda w: "aa" in w or "bb" in w,
        "{w in {a,b}* | w contains aa or bb}",
        "{w in {a,b}* | w contains aa or w contains bb}",
        "complement {w in {a,b}* | w does not contain aa or bb}",
        "complement {w in {a,b}* | w contains neither aa nor bb}",
    ),
    (lambda w: "ab" in w and "ba" in w, "{w b^n | w in {a,b}*, w contains ab and ba and n = 0}"),
    (lambda w: re.fullmatch("a+b+", w), "a+b+", "{w | w in a+(b|bb)+}", "{a}+b b*", "(a|aa)+b b*"),
    (lambda w: re.fullmatch("(ab)+a*", w), "{w a^i a^j | (i + j) >= 0, w in (ab)+}"),
    (blocks(lambda n, m: abs(n - 1) == m), "{a^n b^m : m = |n − 1|}", "{a^n b^m : |1 - n| = m}"),
    (
        lambda w: len(w) % 2 and w.count("a") in (2, 4),
        "{w ∈ {a,b}* | w has odd length, w contains an even number of a's and w has at least two as}",
    ),
    (
        lambda w: len(w) == 2 and "a" in w,
        "{ w in {a,...,z,A,...,Z,0,...,9}* | |w| = 2, w contains a }",
        "{ w in {0-9, a-z}* | |w| = 2, w contains a }",
        "{ x y | x, y in Σ, x = a or y = a } over {a..z}",
        "{ w | w = u v, u != v or u = a for some u, v in {a,b} }",
        "{ aa } ∪ { w | w = u v, u != v for some u, v in {a,b} }",
    ),
    (lambda w: w in ("aaa", "aaaa", "aaaaa"), "{a^n | n = i + 2j for some i >= 1, j >= 1}"),
    (lambda w: w == "aaaa", "{a^n | n = i * j for some i, j >= 2}", "{a^4 a^n | n is a cube, n != 1}"),
    (lambda w: w == w[::-1], "{w in {a,b}* | w is a palindrome}", "{w1 x w1ᴿ | w1 ∈ {a,b}*, x ∈ {a,b,ε}}"),
]


@pytest.mark.parametrize(("text", "belongs"), [(text, test) for test, *texts in SPELLINGS for text in texts])
def test_a_spelling_has_the_right_words_and_reads_back(text, belongs):
    language = read_set(text)
    for each in language, read_set(write_set(language)):
        for word in (word for length in range(6) for word in product("ab", repeat=length)):
            assert contains(each, word, Budget(100_000)) == bool(belongs("".join(word))), word


@pytest.mark.parametrize(
    ("text", "column", "advice"),
    [
        ("{ a^2n | n >= 0 }", 3, "a^(2n)"),
        ("{ x in {a,b}* | #a(w) = 1 }", 1, "not a variable"),
        ("{ a^n b^n+1 }", 7, "exponent ends"),
        ("{ w in [a-c]* | |w| = 1 }", 8, "in braces"),
        ("{ 0^2^n }", 3, "exponent ends"),
        ("{ a^i b^j | i + j mod 2 = 0 }", 13, "what mod applies to"),
        ("{ a^i b^j | i = j mod 2 }", 17, "congruence"),
        ("{ a^i b^j | i >= 1 and i = j or j = 0 }", 30, "comes first"),
        ("{ a^n | n != 2k }", 15, "for some k"),
        ("{ w w^R }", 5, "variable"),
        ("{ w in Σ* | |w| = 2 }", 8, "Σ is not known"),
        ("{ w in {a,b}* | w starts with a b }", 31, "article"),
        ("{ w in {a,b}* | w contains two }", 28, "not in the alphabet"),
        ("{ w in {a,b}* | w = mirror w }", 21, "not in the alphabet"),
        ("{ w in {a,b}* | w does not contain aa and bb }", 39, "only both"),
        ("{ w | w in {a,b}+{c} }", 17, "union or one or more"),
        ("{ w | w in a+(b|c) }", 13, "union or one or more"),
        ("{ w | w in (a+b)+ }", 17, "union or one or more"),
        ("{ wwR | w in {a,b}* }", 5, "w^R"),
        ("{ w w^{-1} | w in {a,b}* }", 5, "negative"),
        ("{ w in {a,b}* | w not in L1 }", 26, "No set is called L"),
        ("{ w in {a,b}* | w[1] = a }", 18, "not in the alphabet"),
        ("{ w in {a,b}* | not w = a u for some u in {a,b}* }", 17, "covers"),
        ("{ab, aabb, ...}", 12, "Dots"),
        ("{a} ∪ {b} ∩ {c}", 11, "comes first"),
        ("{ a^n | n >= ", 13, "ends too early"),
        ("a^n b^n", 1, "in braces"),
        ("{ a^n | __import__('os') }", 9, "cannot be read"),
        ("(" * 500 + "a", 25, "too deeply"),
    ],
)
def test_what_is_doubtful_is_refused_at_its_place(text, column, advice):
    with pytest.raises(NotationError) as caught:
        read_set(text)
    assert advice in caught.value.cause
    assert caught.value.column == column


def test_huge_numbers_cost_little():
    assert not contains(read_set("{ a^(9^(9^(9^n))) }"), ("a",) * 50, Budget(50_000))
    assert contains(read_set("{ a^(n!) b^(n!+n) }"), ("a",) * 5040 + ("b",) * 5047, Budget(50_000))


def test_a_search_without_a_limit_says_that_it_does_not_know():
    language = read_set("{ a^n | n = 2i - 2j }")
    assert contains(language, ("a",) * 4, Budget(10**6))
    with pytest.raises(BudgetSpentError):
        contains(language, ("a",) * 3, Budget(10**6))


def test_a_small_r_reverses_a_word_and_repeats_a_symbol():
    assert read_set("{ x | x = x^r }", "ab") == read_set("{ x | x = x^R }", "ab")
    assert contains(read_set("{ x^r }", "xy"), ("x", "x"), Budget(1_000))
