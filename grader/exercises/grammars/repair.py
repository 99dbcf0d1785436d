"""A repair that has been checked as an answer is."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.exercises.credit import is_mostly_corrections
from grader.exercises.grammars.form_check import FormCheck
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, Rule
from grader.formal.repair.edits import Plan
from grader.formal.transformations.useless import remove_useless

# Three corrections turn almost any smaller grammar into any other.
_LEAST_FOR_THREE = 8


@dataclass(frozen=True)
class Repair:
    """`comparison` and `check` are those of the repaired grammar, whose language is right."""

    edits: Plan
    comparison: Comparison
    check: FormCheck
    needed: Sequence[Rule]
    """The rules of the repaired grammar that are no padding."""
    answer: Grammar

    @property
    def size(self) -> int:
        return len(self.needed)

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
        is_small = self.size < _LEAST_FOR_THREE or is_mostly_corrections(count, self.size - self._stand_ins)
        if count > 2 and is_small:
            return False
        return not is_mostly_corrections(count, self.size) and (count < 2 or not self._cuts_off_most)

    @property
    def _cuts_off_most(self) -> bool:
        """Whether the repair leaves unused most of the rules that the answer used."""
        edited = {rule for edit in self.edits for rule in edit.removed}
        # A variable that stood in for several terminals is replaced, and not cut off.
        replaced = {edit.symbols[0] for edit in self.edits if edit.sort == "stand-in"}
        edited |= {rule for rule in self.answer.rules if rule.left in replaced}
        before = set(remove_useless(self.answer).rules)
        lost = before - edited - set(remove_useless(self.check.grammar).rules)
        return bool(lost) and 2 * len(lost | (before & edited)) > len(before)

    @property
    def _stand_ins(self) -> int:
        lone = (rules[0].right for rules in self.check.grammar.rules_of.values() if len(rules) == 1)
        return len({right for right in lone if len(right) == 1 and isinstance(right[0], str)})
