"""A small text box, for an answer that fits on a line."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "line",
    rows=2,
    examples=(
        HelpExample("Set of variables", "{S, A}", "The empty set is {} or ∅."),
        HelpExample("Unit pairs", "(S,A), (A,B)", "Pairs such as (A,A) may be left out."),
    ),
)
