"""Holding a public report to the ground truth of a simulated answer."""

import re

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.grammars.reading import read_grammar

PLACE_CODES = ("faulty-rule", "variable-changed")
# These speak of the given grammar, so for a slip in a helper they may name the variable that it serves.
_ABOUT_GIVEN = (
    "variable-changed",
    "rule-lost",
    "epsilon-case-omitted",
    "unit-chain-cut-short",
    "unit-rule-not-replaced",
)


def repair_outcome(exercise, answer, report):
    """`proved`, `checked`, `refuted`, or `none`, which is also a repair that admits to an unfinished form.

    The repair of a hidden language may be held back, so there the report is taken at its word.
    """
    finding = next((finding for finding in report.findings if finding.code == "repair"), None)
    if finding is None:
        return "none"
    if exercise.is_shown:
        mended = _mended(exercise, answer, finding)
        if not exercise.oracle.has_language(mended):
            return "refuted"
        if not exercise.oracle.has_forms(mended):
            return "refuted" if "make this right" in (report.score_reason or "") else "none"
    return "proved" if re.search(r"(?<!not )\bproved", finding.message) else "checked"


def _mended(exercise, answer, finding):
    given = exercise.reference
    read = read_grammar(answer.text, given.terminals, given.variables).grammar
    changes = {"added": [], "removed": [], None: []}
    for rule in (rule for exhibit in finding.exhibits if exhibit.type == "grammar" for rule in exhibit.rules):
        right = tuple(Variable(glyph.name) if glyph.variable else glyph.name for glyph in rule.right)
        changes[rule.change].append(Rule(Variable(rule.left), right))
    kept = [rule for rule in read.rules if rule not in changes["removed"]]
    start = Variable(finding.exhibits[0].start) if "start variable" in finding.message else read.start
    return Grammar(start, (*kept, *changes["added"]))


def causes(report):
    return [finding for finding in report.findings if finding.level == "location"]


def is_true(finding, answer):
    """Whether one slip has both the finding's code, unless it gives only a place, and its place.

    The place is the variables on its lines, and the one that opens its first quotation.
    """
    lefts = answer.variables_by_line
    place = {lefts[line - 1] for line in finding.lines}
    place.update(Variable(name) for name in re.findall(r"`([^` ]+)[^`]*`", finding.message)[:1])
    return any(
        (finding.code in PLACE_CODES or finding.code in slip.codes)
        and (place & slip.variables or (finding.code in _ABOUT_GIVEN and place & slip.owners))
        for slip in answer.slips
    )
