"""The kind `cyk`: fill in the table of the Cocke-Younger-Kasami algorithm."""

from functools import cached_property
from random import Random
from typing import Self

from pydantic import Field, model_validator

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.exhibits import CykExhibit, WordExhibit
from grader.exercises.explanations.cyk_tables import (
    CykSpan,
    Table,
    cell_exhibit,
    cyk_steps,
    first_supports,
    spans,
)
from grader.exercises.kinds.cyk.marks import Marks, cell_of, marks_of, table_credit
from grader.exercises.personal import Difficulty, Generate, Keys, Personal
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.questions.own_names import with_own_names
from grader.exercises.questions.question import GUESS, ONE_SLIP, TWO_SLIPS, Question
from grader.exercises.report import Finding, Report
from grader.exercises.shown_grammar import word_key
from grader.exercises.wording import counted
from grader.formal.forms import faults
from grader.formal.grammar import Word
from grader.formal.parsing.cyk import CykTable, cyk_table
from grader.formal.random_grammars import random_cnf, random_word, short_words
from grader.formal.symbols import useless
from grader.notation.answers.cyk_tables import read_cyk_table, write_cyk_table
from grader.notation.answers.sets import write_variables
from grader.notation.grammars.writing import write_grammar, write_rule, write_symbol, write_word

MAX_WORD_LENGTH = 20
_MOST_CELLS_EXPLAINED = 6
_LENGTH_AND_EXTRA_RULES: dict[Difficulty, tuple[int, int]] = {
    "easy": (4, 4),
    "medium": (5, 6),
    "hard": (7, 8),
}


class CykAssignment(Personal, Question):
    """Fill in the CYK table of a word, for a grammar in Chomsky normal form."""

    generated_keys = ("grammar", "word")

    word: str | None = Field(None, description="The word whose table is filled in.")

    @model_validator(mode="after")
    def _can_be_tabled(self) -> Self:
        if self.generate is not None:
            if self.generate.traps:
                raise ValueError("generate: a grammar in Chomsky normal form has no room for traps.")
            return self
        # A start variable's ε-rule changes no cell, provided that the start is on no right side.
        if offending := faults(self.shown, "cnf"):
            rule = write_rule(offending[0].rule)
            raise ValueError(f"grammar: CYK needs Chomsky normal form, which {rule} is not in.")
        if not self.target:
            raise ValueError("word: the empty word has no CYK table.")
        return self

    @cached_property
    def target(self) -> Word:
        return word_key(self.word, self.shown.terminals, MAX_WORD_LENGTH)

    @cached_property
    def table(self) -> CykTable:
        return cyk_table(self.shown, self.target)

    def task(self) -> Task:
        return Task(
            statement=self.prompt or "Fill in the CYK table for this grammar and this word.",
            rules=[
                "A cell holds every variable that derives its substring.",
                "A mistake costs once: a cell that follows from your own shorter cells is no new mistake.",
            ],
            exhibits=[self.shown_exhibit(), WordExhibit(caption="The word", word=list(self.target))],
            input="cyk",
            labels=list(self.target),
            hint="List each cell's variables. As text, write a line for each length of substring, from 1 up.",
            example="{X} {Y,Z} {X}\n{} {Z}\n{X,Y}",
        )

    def preview(self, answer: str) -> Preview:
        cells = [cell for row in read_cyk_table(answer, self.shown, self.target) for cell in row]
        filled = sum(bool(cell.variables) for cell in cells)
        return Preview(
            summary=f"{filled} of {counted(len(cells), 'cell')} filled; the others count as empty."
        )

    def mark(self, answer: str) -> Report:
        cells = read_cyk_table(answer, self.shown, self.target)
        written = [[cell.variables for cell in row] for row in cells]
        marks = marks_of(self.shown, self.target, written, self.table)
        if not marks:
            verb = "is" if self.shown.start in self.table[-1][0] else "is not"
            summary = f"Your table is correct: {write_word(self.target)} {verb} in the language."
            return Report(verdict="correct", score=1, summary=summary)
        fresh = [span for span, mark in marks.items() if mark == "wrong"]
        lines = {span: cells[span.length - 1][span.start].line for span in fresh}
        findings = [
            *self._layout_findings(written),
            self._marked_table(written, marks, sorted({*lines.values()})),
        ]
        findings += self._overlooked_cut(written, fresh[0], lines[fresh[0]])
        findings.append(repair_finding([self._correction(span) for span in marks], lines.values()))
        findings += [self._reasons(written, span, lines[span]) for span in fresh[:_MOST_CELLS_EXPLAINED]]
        credit = table_credit(self.target, written, self.table, marks, self.strictness)
        return incorrect(self._summary(written, fresh[0]), credit, findings)

    def _place(self, span: CykSpan) -> str:
        return f"“{write_word(span.of(self.target))}” (length {span.length}, from position {span.start + 1})"

    def _summary(self, written: Table, span: CykSpan) -> str:
        cell, right = (set(table[span.length - 1][span.start]) for table in (written, self.table))
        faults = ["it lacks a variable"] if right - cell else []
        faults += ["it holds a variable that does not derive that substring"] if cell - right else []
        return f"The first wrong cell is the one for {self._place(span)}: {', and '.join(faults)}."

    def _layout_findings(self, written: Table) -> list[Finding]:
        if any(
            set(written[s.start][s.length - 1]) != set(self.table[s.length - 1][s.start])
            for s in spans(self.target)
        ):
            return []
        message = (
            "You seem to have a line for each starting position. Use a line for each length of substring."
        )
        return [Finding(code="cyk-transposed", level="counterexamples", message=message)]

    def _marked_table(self, written: Table, marks: Marks, lines: list[int]) -> Finding:
        rows = [
            [
                cell_exhibit(self.shown, cell).model_copy(update={"mark": marks.get(CykSpan(length, start))})
                for start, cell in enumerate(row)
            ]
            for length, row in enumerate(written, 1)
        ]
        carried = list(marks.values()).count("carried")
        message = f"Your table has {counted(len(marks) - carried, 'fresh error')}"
        if carried:
            message += f", and {counted(carried, 'error')} carried up from a wrong cell"
        exhibit = CykExhibit(word=list(self.target), rows=rows)
        return Finding(
            code="cyk-wrong-cells",
            level="counterexamples",
            message=f"{message}.",
            lines=lines,
            exhibits=[exhibit],
        )

    def _overlooked_cut(self, written: Table, span: CykSpan, line: int) -> list[Finding]:
        cell, part = written[span.length - 1][span.start], span.of(self.target)
        belonging = first_supports(self.shown, self.target, self.table, span)
        overlooked = [support for variable, support in belonging.items() if variable not in cell]
        if span.length < 3 or not overlooked:
            return []
        message = f"In the cell for {self._place(span)}, look again at the cut {overlooked[0].cutting(part)}."
        return [Finding(code="cyk-overlooked-cut", level="location", message=message, lines=[line])]

    def _correction(self, span: CykSpan) -> str:
        cell = cell_of(self.table, span)
        return (
            f"Write {write_variables(v for v in self.shown.variables if v in cell)} for {self._place(span)}."
        )

    def _reasons(self, written: Table, span: CykSpan, line: int) -> Finding:
        cell, part = written[span.length - 1][span.start], span.of(self.target)
        belonging = first_supports(self.shown, self.target, self.table, span)
        clauses = [
            f"add {write_symbol(variable)}, by {support.describe(part)}"
            for variable, support in belonging.items()
            if variable not in cell
        ]
        why_not = "it has no rule for this terminal" if span.length == 1 else "none of its rules fits any cut"
        clauses += [
            f"remove {write_symbol(variable)}, as {why_not}"
            for variable in self.shown.variables
            if variable in cell and variable not in belonging
        ]
        message = f"In the cell for {self._place(span)}: {'; '.join(clauses)}."
        return Finding(code="cyk-cell-repair", level="repair", message=message, lines=[line])

    def solve(self) -> str:
        return write_cyk_table(self.table)

    def sample_answers(self) -> dict[str, str]:
        def slipped(count: int) -> str:
            """The start variable is wrongly in, or wrongly out of, the longest cells."""
            table = [[set(cell) for cell in row] for row in self.table]
            for length, start in spans(self.target)[-count:]:
                table[length - 1][start] ^= {self.shown.start}
            return self._written(table)

        everything = [[self.shown.variables for _ in row] for row in self.table]
        return {ONE_SLIP: slipped(1), TWO_SLIPS: slipped(2), GUESS: self._written(everything)}

    def _written(self, table: Table) -> str:
        variables = self.shown.variables
        return "\n".join(
            " ".join(write_variables(v for v in variables if v in cell) for cell in row) for row in table
        )

    def working(self) -> list[WorkedStep]:
        return cyk_steps(self.shown, self.target)

    def draw_candidate(self, generate: Generate, random: Random, seed: int, number: int) -> Keys | None:
        length, extra_rules = _LENGTH_AND_EXTRA_RULES[generate.difficulty]
        grammar = with_own_names(random_cnf(random, short_words(seed, number), extra_rules), random)
        word = None if useless(grammar) else random_word(random, grammar, [length])
        return {"grammar": write_grammar(grammar), "word": write_word(word)} if word else None

    def answer_size(self, answer: str) -> int:
        return sum(len(cell) for row in self.table for cell in row)
