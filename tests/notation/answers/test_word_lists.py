import pytest

from grader.notation.answers.word_lists import read_word_lists, write_word_list
from grader.notation.errors import NotationError


def read(text, alphabet="ab", inside=2, outside=2):
    lists = read_word_lists(text, list(alphabet), {"in": inside, "out": outside})
    return [["".join(word) for word, _ in lists[side]] for side in ("in", "out")]


@pytest.mark.parametrize(
    "text",
    [
        "in: ab, ε\nout: ba, aab",
        "Not in the language: ba; aab\nIn the language: ab; λ",
        "ab, ε\nba, aab",
        "in = {ab, ε}\nout = {ba, aab}",
        "inside: ab ε\noutside: ba aab",
        "In\n- a b\n- ε\nOut\n- b a\n- a a b",
        'accepted: "ab", ""\nrejected: "ba", "aab".',
        "in: $ab, \\varepsilon$\nout: $ba$, $aab$",
        "in: ab, ε; out: ba, aab",
    ],
)
def test_lists_as_people_write_them(text):
    assert read(text) == [["ab", ""], ["ba", "aab"]]


def test_one_list_needs_no_heading():
    assert read("ab\nb", inside=0) == [[], ["ab", "b"]]
    assert read("a a b", inside=1, outside=0) == [["aab"], []]


def test_a_word_is_not_taken_for_a_heading():
    assert read("in:\nno\nin\nout: on", "ino") == [["no", "in"], ["on"]]


@pytest.mark.parametrize("alphabet", [["a", ",", ";"], ["id", "+", "i"], ["-", "{", "}"]])
def test_what_is_written_reads_back(alphabet):
    words = [tuple(alphabet), tuple(alphabet[::-1]), ()]
    for count in (1, 3):
        text = write_word_list("in", words[:count], alphabet)
        lists = read_word_lists(text, alphabet, {"in": count, "out": 0})
        assert [word for word, _ in lists["in"]] == words[:count]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ab, ba", "which words are which"),
        ("ab\nout: ba", "which words are which"),
        ("in: a b b", "where each word ends"),
        ("in: abc", "c"),
        ("in:\nout:", "no words"),
        ("in: " + "a," * 51, "too many"),
        ("in: " + "a" * 101, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(NotationError, match=cause):
        read(text)
