"""A text box for one derivation."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "derivation",
    label="Your derivation",
    rows=4,
    examples=(
        HelpExample(
            "Derivation", "S => aSb => aaSbb => aabb", "Write every step, on one line or on a line each."
        ),
        HelpExample("Parse tree", "[S a [S a [S ε] b] b]", "A tree in brackets counts as its derivation."),
    ),
)
