"""A text box for each stage of a conversion. `Task.labels` says what each stage asks for."""

from grader.exercises.assignment import Assignment, Task
from grader.notation.errors import NotationError
from grader.notation.staged_text import join_stages, split_stages
from grader.web.controls.control import Control, HelpExample
from grader.web.controls.plain_notation import only_grammar_of


class StageBoxes(Control):
    def to_answer(self, values: list[str], task: Task) -> str:
        return join_stages(values)

    def to_values(self, answer: str, task: Task) -> list[str]:
        """An answer that cannot be divided into the stages goes into the first box, whole."""
        count = len(task.labels)
        try:
            return _divided(answer, count)
        except NotationError:
            return [answer, *[""] * (count - 1)]

    def from_file(self, text: str, assignment: Assignment) -> str:
        return join_stages(_divided(text, len(assignment.task().labels)))

    def given_grammar(self, task: Task) -> str | None:
        return only_grammar_of(task)


def _divided(answer: str, count: int) -> list[str]:
    """The text of each stage. An answer that was made from the boxes comes back exactly as typed."""
    as_typed = answer.split(join_stages(["", ""]))
    if len(as_typed) == count:
        return as_typed
    return [stage.strip("\n") for stage in split_stages(answer, count)]


CONTROL = StageBoxes(
    "stages",
    field="stage",
    rows=5,
    tries_words_on="your last stage",
    is_long=True,
    examples=(
        HelpExample(
            "Stages",
            "S -> A | a\nA -> b\n---\nS -> a | b",
            "Write the whole grammar for each stage, in the notation above.",
        ),
    ),
)
