"""The questions for FIRST sets and FOLLOW sets."""

from collections.abc import Collection, Iterable, Mapping, Set
from functools import cached_property

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import TextExhibit
from grader.exercises.explanations.conversions import worked_steps
from grader.exercises.explanations.derivations import evidence_exhibits
from grader.exercises.explanations.variables import Explanation, explain_nullable
from grader.exercises.kinds.symbols.sets import SetQuestion, Wording
from grader.formal.first_follow import first_sets, follow_sets
from grader.formal.grammar import Grammar, SententialForm, Variable
from grader.formal.parsing.evidence import why_first, why_follow
from grader.formal.symbols import nullable, nullable_rounds, reachable
from grader.formal.transformations.trace import Marked
from grader.notation.answers.lookahead import (
    Lookahead,
    Which,
    none_symbol,
    read_lookaheads,
    write_lookahead,
    write_lookaheads,
)
from grader.notation.grammars.writing import write_symbol

Entry = tuple[Variable, Lookahead]

_DEFINITIONS = {
    "first": "FIRST(A) holds each terminal that can begin a form derived from A, and {} if A is nullable.",
    "follow": "FOLLOW(A) holds each terminal that can come right after A in a form derived from the start "
    "variable, and {} if A can come last.",
}
_METHODS = {
    "first": "Read each right side of A from the left, as far as its first symbol that is not nullable. "
    "FIRST(A) gets each terminal on the way, and the terminals in the FIRST set of each variable. "
    "Repeat until nothing changes. Below, a derivation shows each member.",
    "follow": "The end marker follows the start variable. For each rule B → α A β, FOLLOW(A) gets "
    "the terminals that can begin β and, if β is empty or nullable, all of FOLLOW(B). "
    "Repeat until nothing changes. Below, a derivation shows each member.",
}


class LookaheadSets(SetQuestion[Entry]):
    def __init__(self, grammar: Grammar, which: Which) -> None:
        self.grammar, self.which = grammar, which
        self.members: list[Lookahead] = [*grammar.terminals, None]
        self.candidates = [(variable, member) for variable in grammar.variables for member in self.members]
        if which == "first":
            self.truth = _entries(first_sets(grammar)) | {(variable, None) for variable in nullable(grammar)}
        else:
            self.truth = _entries(follow_sets(grammar))
        label, none = which.upper(), none_symbol(grammar, which)
        self.wording = Wording(
            statement=f"Give the {label} set of every variable of this grammar.",
            definition=_DEFINITIONS[which].format(none),
            hint="Write a line for each variable.",
            example=f"{label}(X) = {{p, q}}\n{label}(Y) = {{r, {none}}}",
        )

    def read(self, answer: str) -> frozenset[Entry]:
        return _entries(read_lookaheads(answer, self.grammar, self.which))

    def warnings(self, answer: str) -> list[str]:
        table = read_lookaheads(answer, self.grammar, self.which)
        absent = [write_symbol(variable) for variable in self.grammar.variables if variable not in table]
        return [f"There is no set for {', '.join(absent)}. That counts as an empty set."] if absent else []

    def write(self, members: Collection[Entry]) -> str:
        return "\n".join(self._line(variable, members) for variable in self.grammar.variables)

    def _line(self, variable: Variable, entries: Collection[Entry]) -> str:
        members = [member for member in self.members if (variable, member) in entries]
        return f"{self._name(variable)} = {write_lookaheads(members, self.grammar, self.which)}"

    def _name(self, variable: Variable) -> str:
        return f"{self.which.upper()}({write_symbol(variable)})"

    def explain(self, candidate: Entry) -> Explanation:
        variable, member = candidate
        name, symbol = write_symbol(variable), write_lookahead(member, self.grammar, self.which)
        holds = candidate in self.truth
        claim = f"{symbol} is {'in' if holds else 'not in'} {self._name(variable)}"
        some = "some" if holds else "no"
        if self.which == "follow":
            place = f"ends in {name}" if member is None else f"has {symbol} right after {name}"
            shown = evidence_exhibits(lambda: why_follow(self.grammar, variable, member)) if holds else []
            return Explanation(f"{claim}: {some} form derived from the start {place}.", shown)
        if member is None:
            reason = explain_nullable(self.grammar, variable)
            return Explanation(f"{claim}. {reason.message}", reason.exhibits)
        shown = evidence_exhibits(lambda: why_first(self.grammar, variable, member)) if holds else []
        return Explanation(f"{claim}: {some} form derived from {name} begins with it.", shown)

    def correction(self, candidate: Entry) -> str:
        variable, member = candidate
        symbol, name = write_lookahead(member, self.grammar, self.which), self._name(variable)
        return f"Add {symbol} to {name}." if candidate in self.truth else f"Remove {symbol} from {name}."

    def follows(self, candidate: Entry, held: Set[Entry]) -> bool:
        variable, member = candidate
        if self.which == "first":
            return any(begins(rule.right, member, held) for rule in self.grammar.rules_of[variable])
        return candidate == (self.grammar.start, None) or any(
            (member is not None and begins(rest, member, self._first))
            or ((left, member) in held and begins(rest, None, self._first))
            for left, rest in self._uses[variable]
        )

    @cached_property
    def _first(self) -> frozenset[Entry]:
        return LookaheadSets(self.grammar, "first").truth

    @cached_property
    def _uses(self) -> dict[Variable, list[tuple[Variable, SententialForm]]]:
        """For each place of a variable in a reachable rule: the left side, and what comes after it."""
        uses: dict[Variable, list[tuple[Variable, SententialForm]]] = {v: [] for v in self.grammar.variables}
        reached = reachable(self.grammar)
        for left, right in self.grammar.rules:
            for index, symbol in enumerate(right, 1):
                if isinstance(symbol, Variable) and left in reached:
                    uses[symbol].append((left, right[index:]))
        return uses

    def working(self) -> list[WorkedStep]:
        steps = worked_steps([Marked("nullable", self.grammar, nullable_rounds(self.grammar))])
        if self.which == "follow":
            first = LookaheadSets(self.grammar, "first")
            explanation = "What can begin the symbols after a variable can follow that variable."
            table = TextExhibit(text=first.write(first.truth))
            steps.append(WorkedStep(title="The FIRST sets", explanation=explanation, exhibits=[table]))
        steps.append(
            WorkedStep(title=f"How {self.which.upper()} sets grow", explanation=_METHODS[self.which])
        )
        for variable in self.grammar.variables:
            members = [member for member in self.members if (variable, member) in self.truth]
            exhibits = [
                exhibit.model_copy(
                    update={"caption": f"For {write_lookahead(member, self.grammar, self.which)}"}
                )
                for member in members
                for exhibit in self.explain((variable, member)).exhibits
            ]
            steps.append(WorkedStep(title=self._line(variable, self.truth), exhibits=exhibits))
        return steps


def begins(form: SententialForm, member: Lookahead, first: Set[Entry]) -> bool:
    """Whether the member is in FIRST of the form, going by these FIRST sets."""
    for symbol in form:
        if not isinstance(symbol, Variable):
            return symbol == member
        if member is not None and (symbol, member) in first:
            return True
        if (symbol, None) not in first:
            return False
    return member is None


def _entries(table: Mapping[Variable, Iterable[Lookahead]]) -> frozenset[Entry]:
    return frozenset((variable, member) for variable, members in table.items() for member in members)
