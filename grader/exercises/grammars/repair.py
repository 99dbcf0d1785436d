"""A repair that has been checked as an answer is."""

from dataclasses import dataclass

from grader.exercises.credit import is_mostly_corrections
from grader.exercises.grammars.form_check import FormCheck
from grader.formal.comparing.comparison import Comparison
from grader.formal.repair.edits import Plan


@dataclass(frozen=True)
class Repair:
    """`comparison` and `check` are those of the repaired grammar, whose language is right."""

    edits: Plan
    comparison: Comparison
    check: FormCheck
    size: int
    """How many rules of the repaired grammar are no padding."""

    @property
    def only_adds(self) -> bool:
        return not any(edit.removed for edit in self.edits)

    @property
    def is_slight(self) -> bool:
        """Whether most of the repaired grammar is the student's. Otherwise the answer is far from right."""
        return not is_mostly_corrections(len(self.edits), self.size)
