"""A repair that has been checked as an answer is."""

from dataclasses import dataclass
from functools import cached_property

from grader.exercises.credit import is_mostly_corrections
from grader.exercises.grammars.form_check import FormCheck
from grader.formal.comparing.comparison import Comparison
from grader.formal.repair.edits import Plan
from grader.formal.repair.needed_rules import needed_rules


@dataclass(frozen=True)
class Repair:
    """`comparison` and `check` are those of the repaired grammar, whose language is right."""

    edits: Plan
    comparison: Comparison
    check: FormCheck

    @cached_property
    def size(self) -> int:
        """How many rules of the repaired grammar are no padding."""
        given = [variable for grammar in self.check.standard.given for variable in grammar.variables]
        return len(needed_rules(self.check.grammar, given))

    @property
    def is_slight(self) -> bool:
        """Whether most of the repaired grammar is the student's. Otherwise the answer is far from right."""
        return not is_mostly_corrections(len(self.edits), self.size)
