"""A text box for the run of a machine, or the phases of an exhaustive search."""

from grader.web.controls.control import Control, HelpExample

CONTROL = Control(
    "trace",
    label="Your trace",
    rows=9,
    examples=(
        HelpExample(
            "Run of a finite automaton",
            "(p, ab) |- (p, b) |- (q, ε)",
            "A list of states will do too: p, p, q. For sets of states, write {p}, {p, q}, ∅.",
        ),
        HelpExample(
            "Run of a pushdown automaton",
            "(p, ab, Z)\n(p, b, AZ)\n(q, ε, Z)",
            "The top of the stack is on the left. Put ⊢, |- or a new line between configurations.",
        ),
        HelpExample(
            "Run of a Turing machine",
            "p ab ⊢ X p b ⊢ Xb q _",
            "The state stands before the symbol under the head. Several tapes have | between them.",
        ),
        HelpExample(
            "Phases of an exhaustive search",
            "Phase 1: aSb, AB\nPhase 2: aABb, aB",
            "You can also write each form as its derivation, a line each: S => AB => aB.",
        ),
    ),
)
