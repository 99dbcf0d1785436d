"""The headings under which an instructor picks a kind."""

from grader.exercises.registry import KINDS, kind_class

_SUBJECTS = {
    "Build an automaton, a grammar or an expression": ("regular", "language", "pda", "turing", "closure"),
    "Rewrite or analyse a grammar": ("transform", "steps", "symbols", "ambiguity"),
    "Follow a word": ("derivation", "cyk", "trace", "apply"),
    "Reason about a language": ("words", "decide", "describe", "pumping", "classify"),
}
_OTHERS = "Anything else"


def summaries_by_subject() -> dict[str, dict[str, str]]:
    """Each kind with the first line of its docstring, under its heading."""
    placed = {kind for kinds in _SUBJECTS.values() for kind in kinds}
    subjects = {**_SUBJECTS, _OTHERS: tuple(kind for kind in KINDS if kind not in placed)}
    return {
        subject: {
            kind: (kind_class(kind).__doc__ or "").partition("\n")[0] for kind in kinds if kind in KINDS
        }
        for subject, kinds in subjects.items()
    }
