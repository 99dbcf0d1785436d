import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.exercises.wording import quoted_word
from grader.web.drawing.prose import markdown, typeset
from tests.support.markup import Parsed


def test_markdown_and_math_are_typeset():
    page = Parsed(markdown(r"Give **one** grammar for $\{a^n b^n \mid n \geq 0\}$ without $\varepsilon$."))
    assert {"strong", "math", "msup"} <= set(page.tags)
    assert page.text == "Give one grammar for {anbn∣n≥0} without ε."


@pytest.mark.parametrize(
    "source",
    [
        "<img src=x>",
        r"$\text{<img src=x>}$",
        r"$$\text{</math><img src=x>}$$",
        r"$\mbox{<img src=x>}$",
        r"$\operatorname{<img src=x>}$",
        r"$\text{&#x3C;img src=x&#x3E;}$",
        r"$\frac{<img src=x>$",
    ],
)
def test_markup_is_shown_as_text(source):
    page = Parsed(markdown(source))
    assert "img" not in page.tags
    assert "<img" in page.text


@pytest.mark.parametrize(
    "source",
    [
        r"$\href{javascript:x}{a}$",
        r"$\style{color:red}{a}$",
        r"$\color{white} a$",
        "[a](javascript:x)",
        "| a |\n|--:|\n| b |",
    ],
)
def test_an_author_sets_no_style_and_no_script_address(source):
    assert not {"href", "style", "src", "mathcolor"} & set(Parsed(markdown(source)).attributes)


@pytest.mark.parametrize("latex", ["a^", "{" * 1500 + "a" + "}" * 1500, r"\def\a{\a\a}\a"])
def test_a_formula_that_cannot_be_set_is_shown_as_typed(latex):
    assert Parsed(markdown(f"${latex}$")).text == latex


PIECES = [
    r"\text{",
    r"\frac",
    r"\left",
    r"\begin{array}",
    "{",
    "}",
    "^",
    "&",
    "&#xD800;",
    "<img>",
    '"',
    "a",
    "$",
]


@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_formula_gives_a_page_that_can_be_sent(latex):
    html = markdown(f"${latex}$").encode()
    assert b"<img" not in html


@pytest.mark.parametrize("word", ["ab", "<b>", "`", "a``b`"])
def test_what_a_finding_quotes_is_set_as_notation_and_stays_text(word):
    page = Parsed(typeset(f"<i> derives {quoted_word(tuple(word))} by `S -> a`."))
    assert page.text == f"<i> derives {word} by S → a."
    assert list(page.tags) == ["code", "code"]
