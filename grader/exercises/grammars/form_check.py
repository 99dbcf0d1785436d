"""Checking an answer against its forms."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from grader.exercises.exhibits import Exhibit, TreeExhibit
from grader.exercises.grammars.standard import Standard
from grader.exercises.grammars.violations import violations
from grader.exercises.report import MOST_VIOLATIONS, Finding, FormReport, Violation
from grader.exercises.wording import counted, qualities, quoted_word, spelled
from grader.formal.forms import Fault, Form
from grader.formal.grammar import Grammar, ParseTree, Rule
from grader.notation.grammars.reading import GrammarReading
from grader.notation.grammars.writing import write_rule

if TYPE_CHECKING:
    from grader.formal.parsing.ambiguity import Ambiguity


@dataclass(frozen=True)
class FormCheck:
    grammar: Grammar
    standard: Standard

    @cached_property
    def faults(self) -> dict[Fault, Form]:
        return self.standard.faults(self.grammar)

    @cached_property
    def ambiguity(self) -> "Ambiguity | None":
        """The outcome of the search, if the forms ask for one."""
        if "unambiguous" not in self.standard.forms:
            return None
        from grader.formal.parsing.ambiguity import find_ambiguity  # Most assignments never need it.

        return find_ambiguity(self.grammar, self.standard.length)

    @property
    def is_ambiguous(self) -> bool:
        return self.ambiguity is not None and self.ambiguity.word is not None

    @property
    def ok(self) -> bool | None:
        """Whether the grammar has every form. None if only an unfinished search for ambiguity is in doubt."""
        if self.faults or self.is_ambiguous:
            return False
        return None if self.ambiguity and self.ambiguity.checked_length < self.standard.length else True

    @property
    def offending_rules(self) -> int:
        return len({fault.rule for fault in self.faults})

    def sentences(self) -> list[str]:
        """What the report's summary says about the forms."""
        said = []
        if self.faults:
            broken = qualities(dict.fromkeys(self.faults.values()))
            culprits = (
                f"{counted(self.offending_rules, 'rule')} {'is' if self.offending_rules == 1 else 'are'}"
            )
            said.append(f"The task asks for a grammar that {broken}, but {culprits} at fault.")
        if self.ambiguity is None:
            return said
        if self.ambiguity.word is not None:
            return [*said, f"Your grammar is ambiguous: {spelled(self.ambiguity.word)} has two parse trees."]
        if self.ambiguity.checked_length < self.standard.length:
            return [
                *said,
                f"Your grammar is too costly to test for ambiguity up to length {self.standard.length}.",
            ]
        return [*said, f"No word up to length {self.ambiguity.checked_length} has two parse trees."]

    def report(self, reading: GrammarReading) -> FormReport | None:
        if self.ok is None:
            return None
        found = violations(self.faults, reading.lines)
        if self.ambiguity and self.ambiguity.word is not None:
            rule = _parting_rule(*self.ambiguity.trees) if self.ambiguity.trees else self.grammar.rules[0]
            message = (
                f"There are two parse trees for {spelled(self.ambiguity.word)}. "
                "Rewrite the rules that they use so that only one of the two remains."
            )
            line = reading.lines.get(rule)
            found.append(
                Violation(
                    form="unambiguous",
                    line=line,
                    rule=write_rule(rule),
                    message=message,
                    reasons=["ambiguous"],
                )
            )
        return FormReport(ok=self.ok, violations=found)

    def findings(self) -> list[Finding]:
        found = []
        if self.offending_rules > MOST_VIOLATIONS:
            message = (
                f"Only the first {MOST_VIOLATIONS} of {self.offending_rules:,} offending rules are listed."
            )
            found.append(Finding(code="more-violations", level="counterexamples", message=message))
        if self.ambiguity and self.ambiguity.word is not None:
            trees = self.ambiguity.trees or ()
            exhibits: list[Exhibit] = [*map(TreeExhibit.of, trees, ("One tree", "Another tree"))]
            message = f"Your grammar has two parse trees for {quoted_word(self.ambiguity.word)}."
            found.append(
                Finding(
                    code="ambiguous",
                    level="counterexamples",
                    title="An ambiguous word",
                    message=message,
                    exhibits=exhibits,
                )
            )
        return found


def _parting_rule(one: ParseTree, other: ParseTree) -> Rule:
    """The first rule that one tree uses where the other does not."""
    pairs = zip(one.preorder(), other.preorder(), strict=False)
    rules = ((a.rule, b.rule) for a, b in pairs if isinstance(a, ParseTree) and isinstance(b, ParseTree))
    return next((a for a, b in rules if a != b), one.rule)
