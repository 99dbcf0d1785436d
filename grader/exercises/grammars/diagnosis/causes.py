"""The causes of a wrong language. Each is read off a correction of the repair, so the two always agree."""

from collections.abc import Iterator

from grader.exercises.classic_mistakes import CLASSIC_MISTAKES, named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.lost_rules import LostRules
from grader.exercises.grammars.diagnosis.place import faulty_rule
from grader.exercises.grammars.diagnosis.repair_wording import SLIPS, lines_edited, slip_in
from grader.exercises.grammars.repair import Repair
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_rule
from grader.formal.grammar import Rule, Terminal, Variable
from grader.formal.repair.edits import Edit, applied
from grader.formal.repair.neighbours import FORMS_WITH_STAND_INS
from grader.formal.repair.restructuring import is_likely_typo

_MOST_CAUSES = 3


def causes(case: Case, repair: Repair) -> list[Finding]:
    """One finding for each slip, which may have taken several corrections to mend."""
    merged: dict[tuple[str, str], Finding] = {}
    for finding in _each_cause(case, repair):
        earlier = merged.get(key := (finding.code, finding.message), finding)
        merged[key] = finding.model_copy(update={"lines": sorted({*earlier.lines, *finding.lines})})
    # A named mistake says more than a place does.
    mistakes = [finding for finding in merged.values() if finding.code in CLASSIC_MISTAKES]
    explained = {line for finding in mistakes for line in finding.lines}
    places = [f for f in merged.values() if f not in mistakes and not explained.issuperset(f.lines)]
    return [*mistakes, *places][:_MOST_CAUSES]


def _each_cause(case: Case, repair: Repair) -> Iterator[Finding]:
    additions = [edit for edit in repair.edits if _is_addition(case, edit)]
    lost = None
    if additions and case.carried:
        written = applied((edit for edit in repair.edits if edit not in additions), case.answer)
        lost = LostRules(case, written, repair.check.grammar)
    reuses = {edit: reuse for edit in repair.edits if (reuse := _reused_stand_in(case, repair, edit))}
    for edit in repair.edits:
        if edit in reuses:
            yield _stand_in_reused(case, reuses[edit], lines_edited(case, edit))
        elif edit.sort == "new-start" or (not edit.added and set(edit.removed) & set(reuses.values())):
            continue  # The lost ε is a finding of its own, and the stand-in's rule is part of its reuse.
        elif _is_about_own_text(case, edit):
            loss = lost.cause(edit.added[0]) if lost and edit in additions else None
            yield loss or _named_cause(case, edit) or faulty_rule(case, edit)


def _is_about_own_text(case: Case, edit: Edit) -> bool:
    """False for an edit of what an earlier edit wrote, which the student would not recognise."""
    if edit.removed:
        return any(rule in case.answer.rules for rule in edit.removed)
    return not edit.added or edit.added[0].left in case.answer.rules_of


def _is_addition(case: Case, edit: Edit) -> bool:
    return edit.sort == "rule" and not edit.removed and case.has_rules(edit.added[0].left)


def _named_cause(case: Case, edit: Edit) -> Finding | None:
    lines = lines_edited(case, edit)
    match edit.sort:
        case "rename":
            return _misspelt(case, edit)
        case "start":
            message = (
                f"Your grammar starts at {quoted(case.answer.start)}, but {quoted(*edit.symbols)} is the variable "
                "for the whole language. The start variable's rules go first."
            )
            return named("start-lost", message, lines)
        case "unnest":
            message = (
                f"{quoted_rule(edit.removed[0])} builds a word from the outside in, so whatever else "
                f"{quoted(*edit.symbols)} derives lands in its middle. In the language, that part stands beside it."
            )
            return named("nested-not-concatenated", message, lines)
    if not edit.removed:
        left = edit.added[0].left
        return None if case.has_rules(left) else _without_rules(case, left)
    # Only where rules are carried over from a given grammar: an invented rule may be meant as it is.
    slip = slip_in(edit) if case.standard.is_shown else None
    if slip is None or (slip == "length" and edit.added[0] not in case.standard.reference.rules):
        return None
    return named(
        "typo", f"{quoted_rule(edit.removed[0])} looks like a slip of the pen: {SLIPS[slip]}.", lines
    )


def _misspelt(case: Case, edit: Edit) -> Finding | None:
    stray = edit.symbols[0]
    if isinstance(stray, Variable) and not case.has_rules(stray):
        if not is_likely_typo(edit, case.answer):
            return _without_rules(case, stray)
        lack = "has no rules"
    else:
        lack = "is never used" if isinstance(stray, Variable) else "is not in the alphabet"
    message = f"{quoted(stray)} {lack}. It seems to be another of your symbols, spelled differently."
    replaced = ["variable-without-rules", "foreign-terminal"]
    return named("typo", message, case.lines_of(edit.removed), replaces=replaced)


def _without_rules(case: Case, variable: Variable) -> Finding:
    lines, replaced = case.lines_about(variable), ["variable-without-rules"]
    if any(grammar.rules_of.get(variable) for grammar in case.standard.given):
        message = (
            f"You still use {quoted(variable)}, but none of its rules in {case.standard.called} is left."
        )
        return named("rule-lost", message, lines, replaces=replaced)
    message = f"You use {quoted(variable)} but never give it a rule, so no derivation through it can finish."
    return named("helper-without-rules", message, lines, replaces=replaced)


def _reused_stand_in(case: Case, repair: Repair, edit: Edit) -> Rule | None:
    """The rule A -> a, if the edit replaces A, which has other rules too, by a stand-in that was lacking."""
    if FORMS_WITH_STAND_INS.isdisjoint(case.standard.forms) or not (edit.removed and edit.added):
        return None
    own, mended = case.answer.rules_of, repair.check.grammar.rules_of
    for old, new in zip(edit.removed[0].right, edit.added[0].right, strict=False):
        if isinstance(old, Variable) and isinstance(new, Variable) and new not in own:
            stand_in = Rule(old, mended[new][0].right)
            if stand_in in own.get(old, ()) and len(own[old]) > 1:
                return stand_in
    return None


def _stand_in_reused(case: Case, stand_in: Rule, lines: list[int]) -> Finding:
    other = next(rule for rule in case.answer.rules_of[stand_in.left] if rule != stand_in)
    message = (
        f"You put {quoted(stand_in.left)} in place of the terminal {quoted(*stand_in.right)}, but it also has "
        f"the rule {quoted_rule(other)}. A stand-in has to be a variable that derives its terminal and nothing else."
    )
    return named("stand-in-reused", message, lines)
