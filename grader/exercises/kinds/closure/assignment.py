"""The kind `closure`: build a grammar from given ones."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from grader.exercises.assignment import Concern, Task, WorkedStep
from grader.exercises.concerns import idle_concerns, reading_concerns
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.keys import GrammarText
from grader.exercises.kinds.closure.findings import closure_findings, name_of
from grader.exercises.report import Report
from grader.exercises.wording import listed, qualities
from grader.formal.grammar import Grammar
from grader.formal.transformations.closure import Construction, Operation, construct
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_symbol

_STEPS: dict[Operation, tuple[str, str]] = {
    "union": ("Add a new start variable", "It chooses one of the old start variables."),
    "concatenation": ("Add a new start variable", "It derives the old start variables, one after the other."),
    "star": (
        "Add a new start variable",
        "It derives the old one any number of times. The old one will not do: it may be on a right side.",
    ),
    "reverse": ("Reverse every right side", "This mirrors every parse tree, and so every word."),
}


class ClosureAssignment(GrammarAnswer):
    """Build a grammar for the union, concatenation, star or reversal of the languages of given grammars."""

    grammars: list[GrammarText] = Field(
        min_length=1,
        max_length=9,
        description="The grammars that students are shown: one for star and reverse, otherwise two or more. "
        "They may use the same variable names.",
    )
    operation: Operation = Field(description="What is done to their languages.")

    @model_validator(mode="after")
    def _operation_has_its_operands(self) -> Self:
        takes_one = self.operation in ("star", "reverse")
        if takes_one != (len(self.grammars) == 1):
            needed = "one grammar" if takes_one else "two grammars or more"
            raise ValueError(f"grammars: {self.operation} takes {needed}, not {len(self.grammars)}")
        return self

    @cached_property
    def given(self) -> tuple[Grammar, ...]:
        return tuple(read_grammar(text).grammar for text in self.grammars)

    @cached_property
    def _construction(self) -> Construction:
        return construct(self.operation, self.given)

    @cached_property
    def reference(self) -> Grammar:
        return self._construction.grammar

    def statement(self) -> str:
        languages = [f"L(G_{number})" for number in range(1, len(self.given) + 1)]
        formula = {
            "union": r" \cup ".join(languages),
            "concatenation": r" \cdot ".join(languages),
            "star": "L(G)^*",
            "reverse": "L(G)^R",
        }[self.operation]
        name = "reversal" if self.operation == "reverse" else self.operation
        forms = f" that {qualities(self.standard.forms)}" if self.standard.forms else ""
        return f"For the {name} ${formula}$, give a grammar{forms}."

    def task(self) -> Task:
        task = super().task()
        exhibits = [
            GrammarExhibit.of(grammar, name_of(i, self.given)) for i, grammar in enumerate(self.given)
        ]
        rules = ["Write the whole grammar, with every rule that you take from a given one.", *task.rules]
        return task.model_copy(update={"exhibits": exhibits, "rules": rules})

    def mark(self, answer: str) -> Report:
        reading = self.standard.read(answer)
        report = mark_grammar(reading, self.standard)
        findings = closure_findings(self.operation, self.given, reading, report)
        return report.model_copy(update={"findings": findings})

    def working(self) -> list[WorkedStep]:
        steps = []
        for index, names in enumerate(self._construction.renamings):
            if names:
                changes = [f"{write_symbol(old)} becomes {write_symbol(new)}" for old, new in names.items()]
                steps.append(
                    WorkedStep(
                        title=f"Rename the variables that {name_of(index, self.given)} shares",
                        explanation="Otherwise a derivation could cross between grammars. "
                        f"{listed(changes)}.",
                        exhibits=[GrammarExhibit.of(self._construction.operands[index])],
                    )
                )
        title, explanation = _STEPS[self.operation]
        inherited = tuple(rule for operand in self._construction.operands for rule in operand.rules)
        exhibit = GrammarExhibit.of(self.reference, before=Grammar(self.reference.start, inherited))
        return [
            *steps,
            WorkedStep(title=title, explanation=explanation, exhibits=[exhibit]),
            *super().working(),
        ]

    def concerns(self) -> list[Concern]:
        misread = [concern for text in self.grammars for concern in reading_concerns(text)]
        idle = (concern for text in self.grammars for concern in idle_concerns(self, text))
        return misread + (super().concerns() or list(idle)[:1])
