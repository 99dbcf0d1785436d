"""A text box for one grammar."""

from grader.exercises.assignment import Task
from grader.web.controls.control import Control
from grader.web.controls.grammar import help_examples
from grader.web.controls.plain_notation import only_grammar_of


class GrammarBox(Control):
    # For help.html.
    alphabet = help_examples.ALPHABET
    habits = help_examples.HABITS
    doubts = help_examples.DOUBTS

    def given_grammar(self, task: Task) -> str | None:
        return only_grammar_of(task)


CONTROL = GrammarBox("grammar", label="Your grammar", rows=9, tries_words_on="your answer")
