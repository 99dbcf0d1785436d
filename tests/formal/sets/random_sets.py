"""Random sets as text, each with its words worked out by brute force and without the code under test."""

import re
from itertools import product

from hypothesis import strategies as st

LONGEST = 5
WORDS = ["".join(word) for length in range(LONGEST + 1) for word in product("ab", repeat=length)]
# Every exponent below is at least n - 2 or n / 2, so no larger value gives a short word.
NUMBERS = range(2 * LONGEST + 3)


def power(word, times):
    return word * int(times) if times >= 0 and times == int(times) else "no such word"


def occurrences(factor, word):
    return len(re.findall(f"(?={factor})", word))


EXPONENTS = {
    "n": lambda n, m: n,
    "m": lambda n, m: m,
    "(2n)": lambda n, m: 2 * n,
    "(n+m)": lambda n, m: n + m,
    "(m+1)": lambda n, m: m + 1,
    "(n-1)": lambda n, m: n - 1,
    "(n/2)": lambda n, m: n / 2,
    "(m^2)": lambda n, m: m * m,
}
ON_NUMBERS = {
    "n = m": lambda n, m: n == m,
    "n < m": lambda n, m: n < m,
    "n != 2m": lambda n, m: n != 2 * m,
    "m <= n <= 2m": lambda n, m: m <= n <= 2 * m,
    "1 <= n": lambda n, m: n >= 1,
    "m < 3": lambda n, m: m < 3,
    "n + m is odd": lambda n, m: (n + m) % 2 == 1,
    "(n - m) mod 3 = 1": lambda n, m: (n - m) % 3 == 1,
    "m is prime": lambda n, m: m in (2, 3, 5, 7, 11),
    "(n = 3k + 1 for some k)": lambda n, m: n % 3 == 1,
    "(n = m + 2k for some k >= 1)": lambda n, m: n > m and (n - m) % 2 == 0,
}
ON_WORD = {
    "#a(x) = #b(x)": lambda x: x.count("a") == x.count("b"),
    "#a(x) > 2#b(x)": lambda x: x.count("a") > 2 * x.count("b"),
    "#a(x) mod 3 = 1": lambda x: x.count("a") % 3 == 1,
    "#_{aa}(x) = 2": lambda x: occurrences("aa", x) == 2,
    "|x| = 1": lambda x: len(x) == 1,
    "|x| is even": lambda x: len(x) % 2 == 0,
    "x contains ab": lambda x: "ab" in x,
    "x starts with b": lambda x: x.startswith("b"),
    "x ends with ba": lambda x: x.endswith("ba"),
    "x in (ab+b)*a^+": lambda x: re.fullmatch("(ab|b)*a+", x),
    "x = x^R": lambda x: x == x[::-1],
    "(x = a^k b^k for some k)": lambda x: x == "a" * (len(x) // 2) + "b" * (len(x) // 2),
    "(x = u u for some u in {a,b}*)": lambda x: x == 2 * x[: len(x) // 2],
    "(for every prefix u of x: #a(u) >= #b(u))": lambda x: all(
        2 * x[:i].count("a") >= i for i in range(len(x) + 1)
    ),
    "(for every suffix u of x: #b(u) < 2)": lambda x: x.count("b") < 2,
}
ON_TWO_WORDS = {
    **{text: lambda x, y, test=test: test(x) for text, test in ON_WORD.items()},
    "|x| = |y|": lambda x, y: len(x) == len(y),
    "#a(x) < #b(y)": lambda x, y: x.count("a") < y.count("b"),
    "|y| <= 1": lambda x, y: len(y) <= 1,
    "y = x^R": lambda x, y: y == x[::-1],
    "y contains x": lambda x, y: x in y,
}
OF_TWO_WORDS = {
    "x y": lambda x, y: x + y,
    "x^R b y": lambda x, y: x[::-1] + "b" + y,
    "x y x^R": lambda x, y: x + y + x[::-1],
    "x x y": lambda x, y: x + x + y,
    "y x x^R": lambda x, y: y + x + x[::-1],
}


def conditions(atoms):
    def compound(inner):
        return (
            st.builds(lambda p: (f"(not {p[0]})", lambda *v: not p[1](*v)), inner)
            | st.builds(lambda p, q: (f"({p[0]}, {q[0]})", lambda *v: p[1](*v) and q[1](*v)), inner, inner)
            | st.builds(lambda p, q: (f"({p[0]} or {q[0]})", lambda *v: p[1](*v) or q[1](*v)), inner, inner)
        )

    return st.recursive(st.sampled_from(list(atoms.items())), compound, max_leaves=3)


@st.composite
def blocks(draw):
    exponents = draw(
        st.permutations(["n", "m", *draw(st.lists(st.sampled_from(list(EXPONENTS)), max_size=2))])
    )
    bases = [draw(st.sampled_from(["a", "b", "ab"])) for _ in exponents]
    text, test = draw(conditions(ON_NUMBERS))
    powers = list(zip(bases, exponents, strict=True))
    words = {
        "".join(power(base, EXPONENTS[exponent](n, m)) for base, exponent in powers)
        for n, m in product(NUMBERS, repeat=2)
        if test(n, m)
    }
    return f"{{ {' '.join(f'({base})^{exponent}' for base, exponent in powers)} | {text} }}", words


@st.composite
def one_word(draw):
    text, test = draw(conditions(ON_WORD))
    return f"{{ x in {{a,b}}* | {text} }}", set(filter(test, WORDS))


@st.composite
def two_words(draw):
    (pattern, spell), (text, test) = (
        draw(st.sampled_from(list(OF_TWO_WORDS.items()))),
        draw(conditions(ON_TWO_WORDS)),
    )
    words = {spell(x, y) for x in WORDS for y in WORDS if len(x + y) <= LONGEST and test(x, y)}
    return f"{{ {pattern} | x, y in {{a,b}}*, {text} }}", words


def joined(one, other):
    return {x + y for x in one for y in other if len(x + y) <= LONGEST}


def starred(words):
    found = {""}
    for _ in range(LONGEST):
        found |= joined(found, words)
    return found


def _operations(inner):
    return (
        st.builds(lambda p, q: (f"({p[0]} ∪ {q[0]})", p[1] | q[1]), inner, inner)
        | st.builds(lambda p, q: (f"({p[0]} ∩ {q[0]})", p[1] & q[1]), inner, inner)
        | st.builds(lambda p, q: (f"({p[0]} \\ {q[0]})", p[1] - q[1]), inner, inner)
        | st.builds(lambda p, q: (f"({p[0]} {q[0]})", joined(p[1], q[1])), inner, inner)
        | st.builds(lambda p: (f"(complement {p[0]})", set(WORDS) - p[1]), inner)
        | st.builds(lambda p: (f"({p[0]})*", starred(p[1])), inner)
        | st.builds(lambda p: (f"({p[0]})^R", {word[::-1] for word in p[1]}), inner)
    )


_BUILDERS = (blocks() | one_word() | two_words()).map(lambda pair: (pair[0], pair[1].intersection(WORDS)))
SETS = _BUILDERS | st.recursive(
    _BUILDERS | st.just(("{ε, ab, b}", {"", "ab", "b"})), _operations, max_leaves=2
)
