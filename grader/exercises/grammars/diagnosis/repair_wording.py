"""Putting a repair into words."""

from typing import Literal

from grader.exercises.exhibits import Exhibit, GrammarExhibit
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.repair import Repair
from grader.exercises.report import Finding
from grader.exercises.wording import counted, listed, quoted, quoted_rule
from grader.formal.grammar import Grammar
from grader.formal.names import rule_pattern
from grader.formal.repair.edits import Edit, applied

Slip = Literal["left", "symbol", "order", "length"]

_MOST_RULES_SHOWN = 60
SLIPS: dict[Slip, str] = {
    "left": "it seems to belong to another variable",
    "symbol": "one symbol on its right side is not the right one",
    "order": "its symbols are right, but not their order",
    "length": "it has the wrong number of symbols",
}


def repair_finding(case: Case, repair: Repair, *, is_near: bool) -> Finding:
    withheld = [edit for edit in repair.edits if _would_give_away(case, edit, is_near)]
    steps = [_outline(edit) if edit in withheld else _instruction(edit) for edit in repair.edits]
    if withheld:
        condition = f"Once you have found the right {'rule' if len(withheld) == 1 else 'rules'}"
    else:
        condition = "With that" if len(steps) == 1 else f"With these {len(steps)} corrections"
    return Finding(
        code="repair",
        level="repair",
        title="A repair",
        message=f"{' '.join(_without_repeats(steps))} {condition}, your grammar {_assurance(case, repair)}.",
        lines=sorted({line for edit in repair.edits for line in lines_edited(case, edit)}),
        exhibits=[] if withheld else _before_and_after(case.answer, repair),
        replaces=["faulty-rule"],
    )


def lines_edited(case: Case, edit: Edit) -> list[int]:
    if edit.sort in ("start", "new-start"):
        return case.lines_about(case.answer.start)[:1]
    if edit.sort == "separate":
        return sorted({*case.lines_of(edit.removed), *case.lines_about(edit.removed[0].left)})
    return case.lines_of(edit.removed) or case.lines_about((edit.removed or edit.added)[0].left)[-1:]


def slip_in(edit: Edit) -> Slip | None:
    """How a changed rule differs from its replacement, if only a little."""
    if not (edit.sort == "rule" and edit.removed and edit.added):
        return None
    old, new = edit.removed[0], edit.added[0]
    if old.left != new.left:
        return "left"
    if len(old.right) != len(new.right):
        short, long = sorted((old.right, new.right), key=len)
        return "length" if any(long[:i] + long[i + 1 :] == short for i in range(len(long))) else None
    changed = [(a, b) for a, b in zip(old.right, new.right, strict=True) if a != b]
    if len(changed) == 2 and changed[0] == changed[1][::-1]:
        return "order"
    return "symbol" if len(changed) == 1 else None


def _instruction(edit: Edit) -> str:
    removed, added = (listed([quoted_rule(rule) for rule in rules]) for rules in edit[:2])
    match edit.sort:
        case "rename":
            return f"Write {quoted(edit.symbols[1])} for {quoted(edit.symbols[0])}."
        case "start":
            return f"Make {quoted(*edit.symbols)} the start variable, by putting its rules first."
        case "new-start":
            return (
                f"Begin with a new start variable {quoted(*edit.symbols)} that has a copy of each rule "
                f"of the old one, and {quoted_rule(edit.added[0])}."
            )
        case "unnest" | "stand-in" | "separate":
            return f"Replace {removed} by {added}."
    if not edit.added:
        return f"Remove the rule {removed}."
    rule, *helpers = map(quoted_rule, edit.added)
    with_helpers = f", with the new {listed(helpers)}" if helpers else ""
    return f"Change {removed} to {rule}{with_helpers}." if removed else f"Add the rule {rule}{with_helpers}."


def _outline(edit: Edit) -> str:
    """The instruction, without the rule to write."""
    if edit.sort == "unnest":
        return (
            f"Give the nesting of {quoted(*edit.symbols)} a variable of its own, and put the rest beside it."
        )
    if edit.sort == "stand-in":
        variable, terminal = map(quoted, edit.symbols)
        return f"Put a new stand-in wherever {variable} is to derive {terminal} alone."
    if not edit.removed:
        return f"Give {quoted(edit.added[0].left)} one more rule."
    old = quoted_rule(edit.removed[0])
    if slip := slip_in(edit):
        return f"Change {old}: {SLIPS[slip]}."
    return f"Give {old} another right side, of {counted(len(edit.added[0].right), 'symbol')}."


def _without_repeats(steps: list[str]) -> list[str]:
    return [
        step.replace("one more rule", f"{steps.count(step)} more rules") if steps.count(step) > 1 else step
        for step in dict.fromkeys(steps)
    ]


def _would_give_away(case: Case, edit: Edit, is_near: bool) -> bool:
    """Whether a new rule is one of the hidden grammar's, or would turn a guess into a whole solution."""
    if case.standard.given or edit.sort in ("rename", "start", "new-start"):
        return False
    hidden = [rule_pattern(rule) for rule in case.standard.reference.rules]
    return any(not is_near or rule_pattern(rule) in hidden for rule in edit.added)


def _before_and_after(answer: Grammar, repair: Repair) -> list[Exhibit]:
    """The rules of the variables that the repair touches."""
    after = applied(repair.edits, answer)
    lefts = [rule.left for edit in repair.edits for rule in (*edit.removed, *edit.added)]
    if after.start != answer.start:
        lefts.insert(0, after.start)
    old, new = (
        Grammar(lefts[0], tuple(rule for left in lefts for rule in grammar.rules_of.get(left, ())))
        for grammar in (answer, after)
    )
    if len(old.rules) > _MOST_RULES_SHOWN:
        return []
    return [GrammarExhibit.of(new, before=old)]


def _assurance(case: Case, repair: Repair) -> str:
    if repair.comparison.proved:
        language = "is proved to derive the right words"
    else:
        language = f"derives the right words up to length {repair.comparison.checked_length}"
    if not repair.check.ok:
        return f"{language}, though its form still needs work"
    return f"has the right form and {language}" if case.standard.forms else language
