"""A text box for a language in set notation."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "set",
    label="Your set",
    rows=2,
    takes_file=False,
    tries_words_on="your set",
    examples=(
        HelpExample(
            "Set with exponents",
            "{ a^n b^(2m+1) | n > m or m = 0 }",
            "Exponents start at 0. Put one that is longer than a letter or a number in brackets.",
        ),
        HelpExample(
            "Set with conditions",
            "{ w in {a,b}* | #a(w) mod 3 = 1, |w| is even, not w contains bb }",
            "#a(w) counts the a in w, and |w| is its length. There are also “starts with” and “ends with”.",
        ),
        HelpExample(
            "Set with word variables",
            "{ x '#' x^R | x in {0,1}+ } ∪ {ε}",
            "x^R is x backwards. Join sets with ∪, ∩ or \\, or write “complement” before one.",
        ),
    ),
)
