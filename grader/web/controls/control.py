"""What a control declares, and how its form fields become the one text of an answer."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.exercises.assignment import Assignment, Task
from grader.web.controls.plain_notation import jflap_as_plain_notation

CONTROLS_FOLDER = Path(__file__).parent


class HelpExample(NamedTuple):
    """An entry on the page "Writing an answer"."""

    title: str
    typed: str
    note: str


@dataclass(frozen=True)
class Control:
    """One text box, unless the folder has a fields.html. Subclass it to change the encoding."""

    name: str  # of the folder, and the value of `Task.input`
    field: str = "answer"  # the name that all its form fields share
    label: str = "Your answer"
    rows: int = 6  # the height of a text box
    has_preview: bool = True
    takes_file: bool = True
    tries_words_on: str = ""  # completes "Try a word on ..."; empty if no word can be tried
    shows_hint: bool = True  # the task's hint and example, which describe the answer as a text
    is_long: bool = False  # the toolbar then goes above the fields, and stays in view
    examples: tuple[HelpExample, ...] = ()

    def to_answer(self, values: list[str], task: Task) -> str:
        """The answer that the posted values of the fields make."""
        return values[0] if values else ""

    def to_values(self, answer: str, task: Task) -> list[str]:
        """The values that put an answer back into the fields. The answer can be any text."""
        return [answer]

    def to_copy(self, values: list[str]) -> str:
        """The posted values as a text to copy from an error page, where the task is not known."""
        return "\n\n".join(values)

    def from_file(self, text: str, assignment: Assignment) -> str:
        """The answer to edit when a file is loaded. Raises NotationError if it does not fit the fields."""
        return jflap_as_plain_notation(text, assignment)

    def given_grammar(self, task: Task) -> str | None:
        """The text for the button "Insert the given grammar", or None for no button."""
        return None

    def has_file(self, path: str) -> bool:
        return (CONTROLS_FOLDER / self.name / path).is_file()
