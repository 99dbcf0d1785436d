"""A CYK table, shown and explained cell by cell."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import CykCell, CykExhibit, TableExhibit
from grader.exercises.explanations.derivations import derivation_steps
from grader.formal.grammar import Grammar, Rule, Variable, Word
from grader.formal.parsing.cyk import cyk_table
from grader.notation.answers.sets import write_variables
from grader.notation.grammars.writing import write_rule, write_symbol, write_word

Table = Sequence[Sequence[Collection[Variable]]]

_HOW_TO_FILL = {
    1: "A variable belongs in a cell if it has a rule for that terminal.",
    2: "Look for a rule that joins a variable of the first terminal's cell to one of the second's.",
    3: "From here on, cut each substring in two in every way. Each cut can add variables.",
}


class CykSpan(NamedTuple):
    """The substring that a cell of the table stands for."""

    length: int
    start: int

    def of(self, word: Word) -> Word:
        return word[self.start : self.start + self.length]


class Support(NamedTuple):
    """A rule that puts its left side in a cell, and how much of the substring its first symbol covers."""

    rule: Rule
    cut: int

    def describe(self, part: Word) -> str:
        if len(part) == 1:
            return write_rule(self.rule)
        return f"{write_rule(self.rule)} on {self.cutting(part)}"

    def cutting(self, part: Word) -> str:
        return f"{write_word(part[: self.cut])} · {write_word(part[self.cut :])}"


def spans(word: Word) -> list[CykSpan]:
    """The spans of the word's table, in the order in which it is filled."""
    return [CykSpan(n, start) for n in range(1, len(word) + 1) for start in range(len(word) - n + 1)]


def supports(grammar: Grammar, word: Word, table: Table, span: CykSpan) -> Iterator[Support]:
    """Each rule and cut that puts a variable in a cell, going by the table's shorter cells, right or not."""
    length, start = span
    for rule in grammar.rules:
        if length == 1 and rule.right == span.of(word):
            yield Support(rule, 1)
        elif len(rule.right) == 2:
            first, second = rule.right
            for cut in range(1, length):
                if first in table[cut - 1][start] and second in table[length - cut - 1][start + cut]:
                    yield Support(rule, cut)


def first_supports(grammar: Grammar, word: Word, table: Table, span: CykSpan) -> dict[Variable, Support]:
    found: dict[Variable, Support] = {}
    for support in supports(grammar, word, table, span):
        found.setdefault(support.rule.left, support)
    return found


def cell_exhibit(grammar: Grammar, variables: Collection[Variable]) -> CykCell:
    return CykCell(variables=[variable.name for variable in grammar.variables if variable in variables])


def table_exhibit(grammar: Grammar, word: Word, table: Table) -> CykExhibit:
    return CykExhibit(word=list(word), rows=[[cell_exhibit(grammar, cell) for cell in row] for row in table])


def cyk_steps(grammar: Grammar, word: Word) -> list[WorkedStep]:
    """Fill in the table row by row. The grammar is in Chomsky normal form, and the word is not empty."""
    table = cyk_table(grammar, word)
    steps = [_row_step(grammar, word, table, length) for length in range(1, len(word) + 1)]
    start, accepted = write_symbol(grammar.start), grammar.start in table[-1][0]
    verb = "is" if accepted else "is not"
    result = WorkedStep(
        title="The CYK table",
        explanation=f"{start} {verb} in the cell of the whole word, "
        f"so {write_word(word)} {verb} in the language.",
        exhibits=[table_exhibit(grammar, word, table)],
    )
    return [*steps, result, *(derivation_steps(grammar, word, "leftmost") if accepted else [])]


def _row_step(grammar: Grammar, word: Word, table: Table, length: int) -> WorkedStep:
    rows = []
    for start, cell in enumerate(table[length - 1]):
        span = CykSpan(length, start)
        found = first_supports(grammar, word, table, span).values()
        reasons = "; ".join(support.describe(span.of(word)) for support in found) or "no rule fits"
        rows.append([str(start + 1), write_word(span.of(word)), write_variables(cell), reasons])
    return WorkedStep(
        title=f"Substrings of length {length}",
        explanation=_HOW_TO_FILL.get(length, ""),
        exhibits=[TableExhibit(header=["Position", "Substring", "Variables", "Because"], rows=rows)],
    )
