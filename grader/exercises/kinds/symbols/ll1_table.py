"""The question for the LL(1) parsing table, as the set of its entries."""

from collections.abc import Collection, Set

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import TextExhibit
from grader.exercises.explanations.variables import Explanation
from grader.exercises.kinds.symbols.lookahead_sets import LookaheadSets, begins
from grader.exercises.kinds.symbols.sets import SetQuestion, Wording
from grader.formal.grammar import Grammar
from grader.notation.answers.lookahead import none_symbol, write_lookahead
from grader.notation.grammars.writing import write_rule, write_symbol
from grader.notation.parsing_tables import (
    TableEntry,
    read_parsing_table,
    write_cell_name,
    write_table_entry,
)

_DEFINITION = "M[A, a] holds A → α if a can begin α, or if α is nullable and a is in FOLLOW(A)."


class Ll1Table(SetQuestion[TableEntry]):
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._first, self._follow = LookaheadSets(grammar, "first"), LookaheadSets(grammar, "follow")
        self.candidates = [(rule, member) for rule in grammar.rules for member in self._follow.members]
        self.truth = frozenset(one for one in self.candidates if self._by_first(one) or self._by_follow(one))
        end = none_symbol(grammar, "follow")
        self.wording = Wording(
            statement="Give the LL(1) parsing table of this grammar.",
            definition=f"{_DEFINITION} {end} is the end of the input. A cell may hold several rules.",
            hint="Write a line for each rule in each cell, or a table with | between its cells.",
            example=f"M[X, p] = X -> p Y\nM[Y, {end}] = Y -> ε",
        )

    def _by_first(self, entry: TableEntry) -> bool:
        rule, lookahead = entry
        return lookahead is not None and begins(rule.right, lookahead, self._first.truth)

    def _by_follow(self, entry: TableEntry) -> bool:
        rule, lookahead = entry
        return (rule.left, lookahead) in self._follow.truth and begins(rule.right, None, self._first.truth)

    def read(self, answer: str) -> frozenset[TableEntry]:
        return read_parsing_table(answer, self.grammar)

    def write(self, members: Collection[TableEntry]) -> str:
        return "\n".join(write_table_entry(one, self.grammar) for one in self.candidates if one in members)

    def explain(self, candidate: TableEntry) -> Explanation:
        rule, lookahead = candidate
        symbol = write_lookahead(lookahead, self.grammar, "follow")
        follow = f"FOLLOW({write_symbol(rule.left)})"
        if self._by_first(candidate):
            reason = f"{symbol} can begin its right side"
        elif self._by_follow(candidate):
            reason = f"its right side is nullable, and {symbol} is in {follow}"
        elif begins(rule.right, None, self._first.truth):
            reason = f"{symbol} cannot begin its right side, and is not in {follow}"
        else:
            reason = f"{symbol} cannot begin its right side, which is not nullable"
        place = f"{'in' if candidate in self.truth else 'not in'} {write_cell_name(candidate, self.grammar)}"
        return Explanation(f"{write_rule(rule)} is {place}: {reason}.")

    def follows(self, candidate: TableEntry, held: Set[TableEntry]) -> bool:
        """No entry depends on another, so every error is fresh."""
        return candidate in self.truth

    def correction(self, candidate: TableEntry) -> str:
        rule, cell = write_rule(candidate[0]), write_cell_name(candidate, self.grammar)
        return f"Add {rule} to {cell}." if candidate in self.truth else f"Remove {rule} from {cell}."

    def working(self) -> list[WorkedStep]:
        cells = {(rule.left, lookahead) for rule, lookahead in self.truth}
        verdict = (
            "No cell has two rules, so the grammar is LL(1)."
            if len(cells) == len(self.truth)
            else "Some cell has two rules, so the grammar is not LL(1)."
        )
        steps = [
            WorkedStep(
                title=f"The {sets.which.upper()} sets", exhibits=[TextExhibit(text=sets.write(sets.truth))]
            )
            for sets in (self._first, self._follow)
        ]
        table = TextExhibit(text=self.write(self.truth))
        return [
            *steps,
            WorkedStep(title="The table", explanation=f"{_DEFINITION} {verdict}", exhibits=[table]),
        ]
