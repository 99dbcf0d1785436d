"""A menu of the three classes, and the boxes for the evidence that the chosen one needs."""

from contextlib import suppress

from grader.exercises.assignment import Assignment, Task
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_automaton
from grader.notation.pumping.classifications import read_classification
from grader.notation.pumping.either_or import read_either_or
from grader.notation.staged_text import join_stages
from grader.web.controls.control import Control, HelpExample

# The class that each box belongs to. Each class has its own, so changing one's mind loses no text.
_BOXES = ("regular", "context-free", "context-free", "neither")


class EvidenceBoxes(Control):
    """The values are the class, and then the boxes. `Task.labels` are two classes, which share one box."""

    def to_answer(self, values: list[str], task: Task) -> str:
        claim, *texts = values or [""]
        if task.labels or claim not in _BOXES:
            return join_stages([text for text in values if text.strip()])
        return join_stages([claim, *(text for box, text in zip(_BOXES, texts, strict=False) if box == claim)])

    def to_values(self, answer: str, task: Task) -> list[str]:
        """An answer that names no class goes into the first box, whole."""
        if task.labels:
            return _claim_and_evidence(answer, task.labels)
        try:
            claim, description, argument = read_classification(answer)
        except NotationError:
            return ["", answer, "", "", ""]
        parts = (description, description, argument, argument)
        return [claim, *(part.strip("\n") * (box == claim) for box, part in zip(_BOXES, parts, strict=True))]

    def from_file(self, text: str, assignment: Assignment) -> str:
        """A JFLAP file is the evidence alone."""
        if "<structure" in text:
            with suppress(NotationError):
                return join_stages(["regular", write_automaton(read_automaton(text).automaton)])
            with suppress(NotationError):
                return join_stages(["context-free", write_grammar(read_grammar(text).grammar)])
        return text


def _claim_and_evidence(answer: str, claims: list[str]) -> list[str]:
    try:
        is_in_class, evidence = read_either_or(answer, "regular" if "regular" in claims else "context-free")
    except NotationError:
        return ["", answer]
    return [claims[0 if is_in_class else 1], evidence.strip("\n")]


CONTROL = EvidenceBoxes(
    "classify",
    field="evidence",
    label="The language is",
    rows=3,
    shows_hint=False,
    examples=(
        HelpExample(
            "Class and evidence",
            "context-free\n---\nS -> a S b | ε\n---\nword: a^p b^p\npump: 2",
            "For regular, give an expression or an automaton. For neither, give a pumping argument alone.",
        ),
    ),
)
