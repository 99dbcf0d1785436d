"""A text box for a pumping argument."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "pumping",
    label="Your word, and how to pump it",
    rows=3,
    takes_file=False,
    examples=(
        HelpExample(
            "Pumping argument",
            "word: a^(p+1) b^p\npump: 0, 2",
            "Exponents take + - * / ^ and !, in brackets. For each split, one of the counts must work. "
            "To use a prime, write a^q and add the line q = the first prime above p.",
        ),
    ),
)
