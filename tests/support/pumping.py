"""The pumping game by brute force, on strings, and textbook languages with predicates written in Python."""

import re
from itertools import combinations_with_replacement
from math import isqrt

from grader.exercises.loading import build_assignment


def pumping(language, lemma="regular", **keys):
    return build_assignment({"title": "Pump", "kind": "pumping", "set": language, "lemma": lemma, **keys})


def classify(language, **keys):
    return build_assignment({"title": "Classify", "kind": "classify", "set": language, **keys})


def blocks(letters, condition):
    """A predicate for words such as a^i b^j, from a condition on i and j."""
    shape = re.compile("".join(f"({letter}*)" for letter in letters))
    return lambda word: bool((found := shape.fullmatch(word)) and condition(*map(len, found.groups())))


def is_copy(word):
    return word == word[: len(word) // 2] * 2


PREDICATES = {
    "{ a^n b^n | n >= 0 }": blocks("ab", lambda i, j: i == j),
    "{ a^i b^j | i > j }": blocks("ab", lambda i, j: i > j),
    "{ a^i b^j | i != j }": blocks("ab", lambda i, j: i != j),
    "{ a^i b^j c^k | i <= j <= k }": blocks("abc", lambda i, j, k: i <= j <= k),
    "{ w in {a,b}* | #a(w) = #b(w) }": lambda word: word.count("a") == word.count("b"),
    "{ w w | w in {a,b}* }": is_copy,
    "{ w w^R | w in {a,b}* }": lambda word: word == word[::-1] and len(word) % 2 == 0,
    "{ a^(n^2) | n >= 0 }": lambda word: isqrt(len(word)) ** 2 == len(word),
}


def all_splits(word, p, lemma):
    """Every u, v, x, y, z, straight from the lemma. The regular lemma has u and v empty."""
    for a in range(len(word) + 1 if lemma == "context-free" else 1):
        for b, c, d in combinations_with_replacement(range(a, min(a + p, len(word)) + 1), 3):
            if (b - a) + (d - c) >= 1 and (lemma == "context-free" or b == 0):
                yield word[:a], word[a:b], word[b:c], word[c:d], word[d:]


def wins(is_member, word, counts, p, lemma):
    return (
        len(word) >= p
        and is_member(word)
        and all(
            any(not is_member(u + v * i + x + y * i + z) for i in counts)
            for u, v, x, y, z in all_splits(word, p, lemma)
        )
    )
