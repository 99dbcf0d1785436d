"""A text box for each part of an answer. `Task.labels` says what each part is."""

from grader.exercises.assignment import Task
from grader.notation.staged_text import join_stages
from grader.web.controls.control import Control


class PartBoxes(Control):
    def to_answer(self, values: list[str], task: Task) -> str:
        return join_stages(values)

    def to_values(self, answer: str, task: Task) -> list[str]:
        """Whatever does not fit the boxes stays in the last."""
        parts = answer.replace("\r\n", "\n").split(join_stages(["", ""]), len(task.labels) - 1)
        return parts + [""] * (len(task.labels) - len(parts))


CONTROL = PartBoxes("parts", field="part", rows=5, tries_words_on="your first part", is_long=True)
