"""The questions for nullable, generating, reachable and useless variables."""

from collections.abc import Callable, Collection, Set
from functools import cached_property
from typing import Literal

from grader.exercises.assignment import WorkedStep
from grader.exercises.classic_mistakes import named
from grader.exercises.exhibits import TextExhibit
from grader.exercises.explanations.conversions import worked_steps
from grader.exercises.explanations.variables import (
    Explanation,
    explain_generating,
    explain_nullable,
    explain_reachable,
    explain_useless,
)
from grader.exercises.kinds.symbols.sets import SetQuestion, Wording
from grader.exercises.report import Finding
from grader.formal import symbols
from grader.formal.grammar import Grammar, Variable
from grader.formal.transformations.trace import Marked, Trace
from grader.formal.transformations.useless import remove_useless
from grader.notation.answers.sets import read_variables, write_variables
from grader.notation.grammars.writing import write_symbol

AskedProperty = Literal["nullable", "generating", "reachable", "useless"]

_DEFINITIONS: dict[AskedProperty, str] = {
    "nullable": "it derives the empty word",
    "generating": "it derives some word of terminals, which may be the empty word",
    "reachable": "it is the start variable or occurs in something derived from it",
    "useless": "no derivation of a word from the start variable uses it",
}
_ROUNDS = {
    "nullable": symbols.nullable_rounds,
    "generating": symbols.generating_rounds,
    "reachable": symbols.reachable_rounds,
}


class VariableSet(SetQuestion[Variable]):
    def __init__(self, grammar: Grammar, asked: AskedProperty) -> None:
        self.grammar, self.asked = grammar, asked
        self.candidates = grammar.variables
        self.truth = _PROPERTIES[asked][0](grammar)
        self.wording = Wording(
            statement=f"Which variables of this grammar are {asked}?",
            definition=f"A variable is {asked} if {_DEFINITIONS[asked]}.",
            hint="List the variables, with or without braces. Write {} if there are none.",
            example="{X, Y}",
        )

    def read(self, answer: str) -> frozenset[Variable]:
        return read_variables(answer, self.grammar, self.asked)

    def write(self, members: Collection[Variable]) -> str:
        return write_variables(variable for variable in self.candidates if variable in members)

    def explain(self, candidate: Variable) -> Explanation:
        return _PROPERTIES[self.asked][1](self.grammar, candidate)

    def correction(self, candidate: Variable) -> str:
        return f"{'Add' if candidate in self.truth else 'Remove'} {write_symbol(candidate)}."

    def named_mistakes(self, chosen: frozenset[Variable]) -> list[Finding]:
        unreachable = frozenset(self.candidates) - symbols.reachable(self.grammar)
        if self.asked != "useless" or chosen != self._non_generating | unreachable:
            return []
        message = (
            "You list just the variables that are non-generating or unreachable in the grammar as given. "
            "First remove every rule that uses a non-generating variable, then see what is still reachable."
        )
        return [named("useless-in-wrong-order", message)]

    def as_grown(self, members: frozenset[Variable]) -> frozenset[Variable]:
        """It is the useful variables that are found in rounds, not the useless ones."""
        return frozenset(self.candidates) - members if self.asked == "useless" else members

    def follows(self, candidate: Variable, held: Set[Variable]) -> bool:
        grammar = self.grammar
        rights = [rule.right for rule in grammar.rules_of[candidate]]
        if self.asked == "nullable":
            return any(all(symbol in held for symbol in right) for right in rights)
        if self.asked == "generating":
            return any(all(isinstance(s, str) or s in held for s in right) for right in rights)
        uses = [right for left, right in grammar.rules if left in held and candidate in right]
        if self.asked == "reachable":
            return candidate == grammar.start or bool(uses)
        is_generating = candidate not in self._non_generating
        return (is_generating and candidate == grammar.start) or any(
            all(symbol in held for symbol in self._non_generating.intersection(right))
            for right in (uses if is_generating else rights)
        )

    @cached_property
    def _non_generating(self) -> frozenset[Variable]:
        return frozenset(self.candidates) - symbols.generating(self.grammar)

    def working(self) -> list[WorkedStep]:
        trace: Trace = []
        if self.asked == "useless":
            remove_useless(self.grammar, trace=trace)
        else:
            trace.append(Marked(self.asked, self.grammar, _ROUNDS[self.asked](self.grammar)))
        steps = worked_steps(trace)
        for variable in self.candidates:
            message, exhibits = self.explain(variable)
            title = f"{write_symbol(variable)} {'belongs' if variable in self.truth else 'does not belong'}"
            steps.append(WorkedStep(title=title, explanation=message, exhibits=list(exhibits)))
        answer = TextExhibit(text=self.write(self.truth))
        return [*steps, WorkedStep(title=f"The {self.asked} variables", exhibits=[answer])]


_PROPERTIES: dict[
    AskedProperty, tuple[Callable[[Grammar], frozenset[Variable]], Callable[[Grammar, Variable], Explanation]]
] = {
    "nullable": (symbols.nullable, explain_nullable),
    "generating": (symbols.generating, explain_generating),
    "reachable": (symbols.reachable, explain_reachable),
    "useless": (symbols.useless, explain_useless),
}
