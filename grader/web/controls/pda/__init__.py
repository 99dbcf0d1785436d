"""A text box for a pushdown automaton."""

from contextlib import suppress

from grader.exercises.assignment import Assignment
from grader.notation.errors import NotationError
from grader.web.controls.control import Control, HelpExample


class PdaControl(Control):
    def from_file(self, text: str, assignment: Assignment) -> str:
        """Rewrite a JFLAP file as typed transitions. Other text is unchanged."""
        from grader.exercises.kinds.pda.assignment import PdaAssignment

        if "<structure" in text and isinstance(assignment, PdaAssignment):
            with suppress(NotationError):
                return assignment.as_typed(text)
        return text


CONTROL = PdaControl(
    "pda",
    label="Your automaton",
    rows=10,
    tries_words_on="your automaton",
    examples=(
        HelpExample(
            "Pushdown automaton",
            "start: p\nfinal: f\np -> p: a, ε -> A\np -> q: b, A -> ε\nq -> q: b, A -> ε\nq -> f: ε, Z -> Z",
            "A label says what is read, what is popped and what is pushed, with the new top first. "
            "You can also load a JFLAP file.",
        ),
        HelpExample(
            "Pushdown automaton, as in other books",
            "start: p\naccept by: empty stack\np -> p: a, Z0 / AZ0\np -> p: a, A; AA\n"
            "δ(p, b, A) = {(q, ε)}\n((q, b, A), (q, ε))\nδ(q, ε, Z0) = {(q, ε)}",
            "Each character is a symbol, apart from one with an index, such as Z0 or Z_0. "
            "Put a longer name, or a comma, in quotation marks.",
        ),
    ),
)
