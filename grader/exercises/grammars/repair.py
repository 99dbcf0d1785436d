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
        # Stand-ins aside, the helpers that an added rule brings with it are not the student's either.
        added = {r for edit in self.edits if edit.sort == "rule" for r in edit.added[1:] if len(r.right) > 1}
        count = len(self.edits) + len(added)
        # Any grammar over the same alphabet has the stand-ins, so with many corrections they show nothing.
        return not is_mostly_corrections(count, self.size - (self._stand_ins if count > 2 else 0))

    @property
    def _stand_ins(self) -> int:
        lone = (rules[0].right for rules in self.check.grammar.rules_of.values() if len(rules) == 1)
        return len({right for right in lone if len(right) == 1 and isinstance(right[0], str)})
