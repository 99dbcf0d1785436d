"""Which variables are nullable, generating, reachable or useless?"""

from collections.abc import Callable, Collection
from typing import Literal

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import TextExhibit
from grader.exercises.grammars.working import worked_steps
from grader.exercises.questions.sets import Reason, SetQuestion, Wording
from grader.exercises.questions.shown import evidence_exhibits
from grader.formal import symbols
from grader.formal.grammar import Grammar, Variable
from grader.formal.parsing import evidence
from grader.formal.transformations.trace import Marked, Trace
from grader.formal.transformations.useless import remove_useless
from grader.notation.answers.sets import read_variables, write_variables
from grader.notation.writing import write_rule, write_symbol

Property = Literal["nullable", "generating", "reachable", "useless"]

_DEFINITIONS: dict[Property, str] = {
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
_MOST_RULES_NAMED = 4


class VariableSet(SetQuestion[Variable]):
    def __init__(self, grammar: Grammar, asked: Property) -> None:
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

    def explain(self, candidate: Variable) -> Reason:
        return _PROPERTIES[self.asked][1](self.grammar, candidate)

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


def explain_nullable(grammar: Grammar, variable: Variable) -> Reason:
    name, vanishing = write_symbol(variable), symbols.nullable(grammar)
    if variable in vanishing:
        shown = evidence_exhibits(lambda: evidence.why_nullable(grammar, variable))
        return Reason(f"{name} is nullable: it derives ε.", shown)
    return Reason(f"{name} is not nullable: {_obstacles(grammar, variable, vanishing, 'nullable')}.")


def explain_generating(grammar: Grammar, variable: Variable) -> Reason:
    name, productive = write_symbol(variable), symbols.generating(grammar)
    if variable in productive:
        shown = evidence_exhibits(lambda: evidence.why_generating(grammar, variable))
        return Reason(f"{name} is generating: it derives a word.", shown)
    passable = {*productive, *grammar.terminals}
    return Reason(f"{name} is not generating: {_obstacles(grammar, variable, passable, 'generating')}.")


def _obstacles(grammar: Grammar, variable: Variable, passable: Collection[object], quality: str) -> str:
    """For each rule, the symbol that stands in its way."""
    clauses = []
    rules = grammar.rules_of[variable]
    for rule in rules[:_MOST_RULES_NAMED]:
        blocked = [symbol for symbol in rule.right if symbol not in passable]
        symbol = min(blocked, key=lambda symbol: (isinstance(symbol, Variable), symbol == variable))
        if isinstance(symbol, str):
            clauses.append(f"{write_rule(rule)} writes a terminal")
        elif symbol == variable:
            clauses.append(f"{write_rule(rule)} needs {write_symbol(symbol)} again")
        else:
            clauses.append(f"{write_rule(rule)} needs {write_symbol(symbol)}, which is not {quality}")
    if len(rules) > _MOST_RULES_NAMED:
        clauses.append("its other rules are no better")
    return "; ".join(clauses) or "it has no rules"


def explain_reachable(grammar: Grammar, variable: Variable) -> Reason:
    name = write_symbol(variable)
    if variable == grammar.start:
        return Reason(f"{name} is reachable: it is the start variable.")
    if variable in symbols.reachable(grammar):
        shown = evidence_exhibits(lambda: evidence.why_reachable(grammar, variable))
        return Reason(f"{name} is reachable: it occurs in a form derived from the start.", shown)
    users = dict.fromkeys(write_symbol(rule.left) for rule in grammar.rules if variable in rule.right)
    if not users:
        return Reason(f"{name} is not reachable: it is on no right side.")
    return Reason(
        f"{name} is not reachable: only rules of {', '.join(users)} use it, and none is ever applied."
    )


def explain_useless(grammar: Grammar, variable: Variable) -> Reason:
    name = write_symbol(variable)
    if variable not in symbols.useless(grammar):
        shown = evidence_exhibits(lambda: evidence.why_useful(grammar, variable))
        return Reason(f"{name} is not useless: the derivation of some word uses it.", shown)
    if variable not in symbols.generating(grammar):
        return Reason(f"{explain_generating(grammar, variable).message} So it is useless.")
    if variable not in symbols.reachable(grammar):
        return Reason(f"{explain_reachable(grammar, variable).message} So it is useless.")
    return Reason(
        f"{name} is useless although it is generating and reachable: every form that holds it also holds "
        "a variable that derives no word.",
        evidence_exhibits(lambda: evidence.why_reachable(grammar, variable), "A dead end"),
    )


_PROPERTIES: dict[
    Property, tuple[Callable[[Grammar], frozenset[Variable]], Callable[[Grammar, Variable], Reason]]
] = {
    "nullable": (symbols.nullable, explain_nullable),
    "generating": (symbols.generating, explain_generating),
    "reachable": (symbols.reachable, explain_reachable),
    "useless": (symbols.useless, explain_useless),
}
