import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.exercises.wording import quoted_word
from grader.web.drawing.prose import markdown, typeset, with_math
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


@pytest.mark.parametrize(
    ("bracketed", "with_dollars"),
    [
        (r"Is \(a^n_1 * b_2 *\) free?", "Is $a^n_1 * b_2 *$ free?"),
        ("So \\[\n\\{a\\}\n\\] is.", r"So $$\{a\}$$ is."),
    ],
)
def test_latex_brackets_mean_what_dollars_do(bracketed, with_dollars):
    assert "<math" in markdown(bracketed)
    assert markdown(bracketed) == markdown(with_dollars)


@pytest.mark.parametrize("source", [r"`\(a\)`", r"\\(a\\)", r"\(a"])
def test_brackets_in_code_or_without_a_partner_are_no_formula(source):
    assert "math" not in Parsed(markdown(source)).tags


def test_a_long_prompt_is_typeset_as_far_as_the_limit_and_loses_nothing():
    page = Parsed(markdown("**First**\n\n" + "word " * 3000 + "**last**"))
    assert page.tags.count("strong") == 1
    assert "The limit is 10,000 characters" in page.text
    assert page.text.endswith("word " * 3000 + "**last**")


def test_a_table_is_not_filled_with_thousands_of_missing_cells():
    assert "td" not in Parsed(markdown("|a" * 200 + "\n" + "|-" * 200 + "\n" + "|a\n" * 200)).tags


@pytest.mark.parametrize("formula", ["$a^n$", "$$a^n$$", r"\(a^n\)", r"\[a^n\]"])
def test_a_comment_has_formulas_and_is_otherwise_plain_text(formula):
    page = Parsed(with_math(f"<b>a*b*</b> lacks {formula}."))
    assert "msup" in page.tags
    assert page.text == "<b>a*b*</b> lacks an."


@pytest.mark.parametrize("comment", ["FOLLOW is {$, a}, not {a,$}", "Add $ to A and $ to B", "$5 or $6"])
def test_dollars_that_are_no_formula_stay_in_a_comment(comment):
    assert with_math(comment) == comment
