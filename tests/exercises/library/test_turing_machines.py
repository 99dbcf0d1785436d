"""The library's Turing machines and traces, against predicates and runs that are written out here."""

import re
from itertools import product
from pathlib import Path

import pytest

from grader.exercises.loading import load_assignment

FOLDER = Path(__file__).parents[3] / "assignments"


def exercise(name):
    (path,) = FOLDER.glob(f"*-{name}.toml")
    return load_assignment(path)


def words(alphabet, longest):
    return ["".join(word) for length in range(longest + 1) for word in product(alphabet, repeat=length)]


@pytest.mark.parametrize(
    ("name", "members", "others"),
    [
        ("a-first-turing-machine", ["b", "aab", "ababb"], ["", "ab", "aa", "baa"]),
        ("three-equal-blocks", ["", "abc", "aaabbbccc"], ["ab", "abcabc", "aabbc", "aabbccc", "acb"]),
        ("compare-two-words", ["c", "abcab", "bbacbba"], ["", "abcba", "abab", "acac", "abcabb"]),
    ],
)
def test_a_model_machine_accepts_members_and_rejects_others(name, members, others):
    assignment = exercise(name)
    for word in members + others:
        verb = "accepts" if word in members else "rejects"
        assert assignment.try_word(assignment.solve(), word).summary.startswith(f"Your machine {verb} "), word


def difference(word):
    minuend, subtrahend = word.split("0")
    return "1" * (len(minuend) - len(subtrahend))


@pytest.mark.parametrize(
    ("name", "inputs", "function"),
    [
        ("add-one-in-binary", "1[01]*", lambda word: f"{int(word, 2) + 1:b}"),
        ("subtract-in-unary", "1*01*", difference),
    ],
)
def test_a_model_machine_computes_what_the_prompt_says(name, inputs, function):
    assignment = exercise(name)
    for word in filter(re.compile(inputs).fullmatch, words("01", 5)):
        told = assignment.try_word(assignment.solve(), word).summary
        assert told.startswith(f"Your machine turns {word} into {function(word) or 'a blank tape'}.")


@pytest.mark.parametrize(
    ("name", "right", "slip"),
    [
        ("follow-an-nfa", "{p}, {p,q,r}, {p,r}, {p,q,r,s}, {p,q,r,s}, {p,r,s}", ("{p,r},", "{p},")),
        (
            "follow-a-turing-machine",
            "q0 abb ⊢ q1 bb ⊢ b q1 b ⊢ bb q1 ⊢ b q3 ba ⊢ q3 bba ⊢ q3 _bba ⊢ q4 bba",
            ("q3 _bba ⊢", ""),
        ),
        ("parse-by-exhaustive-search", "aSB, aB\naaBB\naabB\naabb", ("aSB, aB", "aSB")),
    ],
)
def test_a_trace_takes_the_right_run_and_not_one_with_a_slip(name, right, slip):
    assignment = exercise(name)
    assert [assignment.grade(text).verdict for text in (right, right.replace(*slip))] == [
        "correct",
        "incorrect",
    ]
