"""A text box for an answer of several lines."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "lines",
    examples=(
        HelpExample(
            "FIRST or FOLLOW sets", "FIRST(S) = {a, ε}\nFIRST(A) = {b}", "The end of the input is $."
        ),
        HelpExample("Words", "in: ε, ab\nout: a, ba", "Separate the words with commas or new lines."),
    ),
)
