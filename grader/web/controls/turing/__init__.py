"""A text box for a Turing machine."""

from contextlib import suppress

from grader.exercises.assignment import Assignment
from grader.notation.errors import NotationError
from grader.notation.turing.reading import read_turing_machine
from grader.notation.turing.writing import write_turing_machine
from grader.web.controls.control import Control, HelpExample


class TuringControl(Control):
    def from_file(self, text: str, assignment: Assignment) -> str:
        """Rewrite a JFLAP file in plain notation, if both are read as the same machine."""
        if "<structure" in text:
            with suppress(NotationError):
                alphabet = assignment.task().labels
                saved = read_turing_machine(text, alphabet).machine
                plain = write_turing_machine(saved)
                again = read_turing_machine(plain, alphabet).machine
                if (again.start, again.accepting, again.transitions) == (
                    saved.start,
                    saved.accepting,
                    saved.transitions,
                ):
                    return plain
        return text


CONTROL = TuringControl(
    "turing",
    label="Your Turing machine",
    rows=12,
    tries_words_on="your answer",
    examples=(
        HelpExample(
            "Turing machine",
            "start: p\nfinal: q\np -> p: a -> X, R\np -> q: _ -> _, S",
            "The blank is _ or □. For another, add a line such as blank: B. You can also load a JFLAP file.",
        ),
        HelpExample(
            "Turing machine as a function or a table",
            "start: p\nfinal: q\nδ(p, a) = (p, X, R)\n(p, _, q, _, S)",
            "A table has the symbols in its first row, and cells such as (p, X, R), or - for none.",
        ),
        HelpExample(
            "Turing machine with two tapes",
            "start: p\nfinal: q\ntapes: 2\np -> p: a -> a, R | _ -> a, R\np -> q: _ -> _, S | _ -> _, L",
            "The input is on the first tape.",
        ),
    ),
)
