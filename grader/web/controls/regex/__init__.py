"""A text box for a regular expression."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "regex",
    label="Your expression",
    rows=2,
    tries_words_on="your answer",
    examples=(
        HelpExample(
            "Regular expression",
            "(a+b)*ab + ε",
            "Use + or | for union, but not both. For one or more, write a^+.",
        ),
    ),
)
