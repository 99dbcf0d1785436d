"""Answers that are grammars for the language of a shown pushdown automaton."""

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.credit import SampleMark
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.grammars.answer import BUTTONS, HINT
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.preview import preview_grammar, try_on_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.kinds.pda import working
from grader.exercises.kinds.pda.standard import PdaStandard
from grader.exercises.report import Report
from grader.formal.pushdown.automata import Pda
from grader.notation.grammars.writing import write_grammar


class GrammarOfPdaAnswers:
    def __init__(self, standard: PdaStandard) -> None:
        self._language = language = standard.language
        assert language.grammar
        assert isinstance(standard.given, Pda)
        self._given, self._model = standard.given, working.with_plain_names(language.grammar)
        self._standard = Standard(self._model, length=language.length or 16, strictness=standard.strictness)

    def task(self, statement: str) -> Task:
        return Task(
            statement=statement,
            rules=["Any grammar for the language will do. Write a triple as one variable, such as <p,X,q>."],
            input="grammar",
            hint=HINT,
            example="S -> x S y | T\nT -> z T | ε",
            buttons=BUTTONS,
        )

    def mark(self, answer: str) -> Report:
        reading = self._standard.read(answer)
        return mark_grammar(reading, self._standard, comparison=self._language.compare(reading.grammar, 1))

    def preview(self, answer: str) -> Preview:
        return preview_grammar(self._standard.read(answer))

    def try_word(self, answer: str, word: str) -> Preview:
        return try_on_grammar(self._standard.read(answer).grammar, word, self._language.alphabet)

    def computed(self) -> tuple[str, list[WorkedStep]]:
        return write_grammar(self._model), working.to_grammar(self._given, self._model)

    def steps_of(self, solution: str) -> list[WorkedStep]:
        exhibit = GrammarExhibit.of(self._standard.read(solution).grammar)
        return [WorkedStep(title="The instructor's answer", exhibits=[exhibit])]

    def sample_marks(self) -> list[SampleMark]:
        from grader.exercises.grammars.credit import sample_marks

        return sample_marks(self._standard, self._model)
