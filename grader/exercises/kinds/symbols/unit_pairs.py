"""The question for unit pairs."""

from collections.abc import Collection, Set
from itertools import permutations

from grader.exercises.assignment import WorkedStep
from grader.exercises.credit import Strictness, capped
from grader.exercises.exhibits import TableExhibit, TextExhibit
from grader.exercises.explanations.conversions import worked_steps
from grader.exercises.explanations.derivations import evidence_exhibits
from grader.exercises.explanations.variables import Explanation
from grader.exercises.kinds.symbols.sets import SetQuestion, Wording
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.report import Report
from grader.formal.grammar import Grammar, Rule
from grader.formal.parsing.evidence import why_unit_pair
from grader.formal.symbols import unit_pairs
from grader.formal.transformations.trace import Paired
from grader.notation.answers.sets import Pair, read_pairs, write_pair, write_set
from grader.notation.grammars.writing import write_form, write_symbol

_MOST_CHAINS_SHOWN = 60


class UnitPairs(SetQuestion[Pair]):
    wording = Wording(
        statement="List the unit pairs of this grammar.",
        definition="(A,B) is a unit pair if A derives B by unit rules alone. "
        "List all the pairs (A,A), or leave them all out.",
        hint="Write each pair in brackets. Write {} if there are none.",
        example="(X,Y), (X,Z), (Y,Z)",
    )

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.candidates = list(permutations(grammar.variables, 2))
        self.truth = frozenset((a, b) for a, b in unit_pairs(grammar) if a != b)

    def read(self, answer: str) -> frozenset[Pair]:
        return read_pairs(answer, self.grammar)

    def write(self, members: Collection[Pair]) -> str:
        variables = self.grammar.variables
        return write_set(write_pair((a, b)) for a in variables for b in variables if (a, b) in members)

    def mark(self, answer: str, strictness: Strictness) -> Report:
        report = super().mark(answer, strictness)
        listed = {a for a, b in self.read(answer) if a == b}
        # Whoever counts only chains of at least one rule finds (A,A) just for the variables on a cycle.
        on_cycles = {a for a, b in self.truth if (b, a) in self.truth}
        on_cycles.update(a for a in self.grammar.variables if Rule(a, (a,)) in self.grammar.rules)
        if listed in (set(), set(self.grammar.variables), on_cycles):
            return report
        removals = [self.correction((a, a)) for a in self.grammar.variables if a in listed]
        if report.verdict == "correct":
            return incorrect(
                "You list (A,A) for some variables only. List it for all of them, or for none.",
                capped(100, "Your other pairs are all right and worth 100%"),
                [repair_finding(removals)],
            )
        wrong = self.read(answer) ^ self.truth
        repair = repair_finding([*(self.correction(p) for p in self.candidates if p in wrong), *removals])
        return report.model_copy(
            update={"findings": [repair if f.code == "repair" else f for f in report.findings]}
        )

    def follows(self, candidate: Pair, held: Set[Pair]) -> bool:
        source, target = candidate
        return Rule(source, (target,)) in self.grammar.rules_of[source] or any(
            (source, between) in held and (between, target) in held for between in self.grammar.variables
        )

    def correction(self, candidate: Pair) -> str:
        return f"{'Add' if candidate in self.truth else 'Remove'} {write_pair(candidate)}."

    def explain(self, candidate: Pair) -> Explanation:
        pair, (source, target) = write_pair(candidate), map(write_symbol, candidate)
        if candidate in self.truth:
            shown = evidence_exhibits(lambda: why_unit_pair(self.grammar, *candidate))
            return Explanation(f"{pair} is a unit pair: unit rules lead from {source} to {target}.", shown)
        turned = " They lead only the other way." if candidate[::-1] in self.truth else ""
        return Explanation(
            f"{pair} is not a unit pair: no unit rules lead from {source} to {target}.{turned}"
        )

    def working(self) -> list[WorkedStep]:
        pairs = unit_pairs(self.grammar)
        closures = {a: [b for source, b in pairs if source == a] for a in self.grammar.variables}
        proper = [pair for pair in pairs if pair in self.truth]
        rows = [[write_pair(pair), self._chain(pair)] for pair in proper[:_MOST_CHAINS_SHOWN]]
        chains = [TableExhibit(header=["Pair", "Chain"], rows=rows)] if rows else []
        result = WorkedStep(
            title="The pairs",
            explanation="Each has a chain of unit rules. The pairs (A,A) need none, and are left out.",
            exhibits=[*chains, TextExhibit(text=self.write(self.truth))],
        )
        return [*worked_steps([Paired(closures)]), result]

    def _chain(self, pair: Pair) -> str:
        return " ⇒ ".join(map(write_form, why_unit_pair(self.grammar, *pair)))
