"""Refuses a text that shows several versions of a grammar, which would be read as their union."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from grader.notation.grammars.layout.lines import Layout
from grader.notation.grammars.raw_rules import RawRule
from grader.notation.warnings import Warnings


def check_one_grammar(layout: Layout, comment_headings: Iterable[int], warnings: Warnings) -> None:
    """Refuse a variable that has rules both above and below a heading or an aside."""
    headings = sorted({*comment_headings, *layout.headings, *(aside.line.line for aside in layout.asides)})
    first: dict[str, RawRule] = {}
    for rule in layout.rules:
        earlier = first.setdefault(rule.left.text, rule)
        if bisect_right(headings, earlier.left.line) != bisect_right(headings, rule.left.line):
            raise _second_grammar(rule, earlier)
    if first:
        _check_start_is_not_restated(layout.rules, first.get("S", layout.rules[0]), warnings)


def _check_start_is_not_restated(rules: list[RawRule], first: RawRule, warnings: Warnings) -> None:
    """Check for more rules of the start variable after a blank line, which may begin a second version.

    Refuse them if both places list alternatives. Otherwise only warn, as the rules may just be in groups.
    """
    neighbours = list(pairwise(rules[rules.index(first) :]))
    gaps = [(above, below) for above, below in neighbours if below.left.line > above.right[-1:].line + 1]
    is_double_spaced = len(gaps) == len(neighbours)
    for above, below in gaps:
        if below.left.text != first.left.text or (is_double_spaced and above.left.text == below.left.text):
            continue
        if "|" in first.right.text and "|" in below.right.text:
            raise _second_grammar(below, first)
        message = (
            f"{below.left.shown} has rules on line {first.left.line} too. All were read as one grammar, "
            "so leave out any earlier version."
        )
        warnings.add("parts-merged", message, below.left)


def _second_grammar(rule: RawRule, earlier: RawRule) -> Exception:
    name = rule.left.shown
    return rule.left.error(
        f"This looks like part of a second grammar, as {name} has rules on line {earlier.left.line} too. "
        f"Send only your final grammar, with the rules of {name} together."
    )
