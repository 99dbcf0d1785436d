"""A checkbox for each of `Task.labels`, which are Markdown. The answer is the ticked letters."""

from grader.exercises.assignment import Task
from grader.notation.answers.options import read_options
from grader.notation.errors import NotationError
from grader.web.controls.control import Control


class OptionsControl(Control):
    def to_answer(self, values: list[str], task: Task) -> str:
        return ", ".join(values)

    def to_values(self, answer: str, task: Task) -> list[str]:
        try:
            return read_options(answer, task.labels)
        except NotationError:
            return []


CONTROL = OptionsControl("options", has_preview=False, takes_file=False, shows_hint=False)
