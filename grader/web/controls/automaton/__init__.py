"""A text box for a finite automaton."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "automaton",
    label="Your automaton",
    rows=9,
    tries_words_on="your answer",
    examples=(
        HelpExample(
            "Finite automaton",
            "start: p\nfinal: q\np -a,b-> p\np -ε-> q",
            "Or draw it, paste a table, TikZ, DOT or Mermaid, or load a JFLAP or Automatarium file.",
        ),
    ),
)
