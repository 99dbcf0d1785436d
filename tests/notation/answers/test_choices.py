import pytest

from grader.notation.answers.choices import read_yes_or_no
from grader.notation.errors import NotationError


@pytest.mark.parametrize(
    ("text", "question", "expected"),
    [
        ("yes", "member", True),
        (" Y\n", "empty", True),
        ("**No.**", "finite", False),
        ("Answer: FALSE", "member", False),
        ("Yes, because S => aS => ab", "member", True),
        ("no it isn't in the language", "member", False),
        ("No, it is not", "member", False),
        ("It is infinite.", "finite", False),
        ("L(G) is finite", "finite", True),
        ("No - the language is not empty", "empty", False),
        ("non-empty", "empty", False),
        (r"\text{yes}", "empty", True),
    ],
)
def test_yes_and_no_as_people_write_them(text, question, expected):
    assert read_yes_or_no(text, question) is expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "maybe",
        "yes or no",
        "yes/no",
        "yes, no",
        "yes\nno",
        "No, it is finite",
        "empty",
        "no idea",
        "not sure",
    ],
)
def test_anything_two_faced_is_refused(text):
    with pytest.raises(NotationError):
        read_yes_or_no(text, "finite")
