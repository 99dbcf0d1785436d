"""The mistakes that feedback names. Their codes are stored and counted, so a code never changes."""

from collections.abc import Iterable, Sequence

from grader.exercises.exhibits import Exhibit
from grader.exercises.report import FeedbackLevel, Finding

CLASSIC_MISTAKES = {
    "epsilon-case-omitted": "A case left out in removing ε-rules",
    "unit-chain-cut-short": "A unit chain not followed to its end",
    "unit-rule-not-replaced": "A unit rule removed without all its replacements",
    "rule-lost": "A rule lost on the way",
    "helper-without-rules": "A helper variable with no rules",
    "stand-in-reused": "A variable reused as a terminal's stand-in",
    "useless-in-wrong-order": "Unreachable variables removed before non-generating ones",
    "epsilon-lost": "The empty word lost",
    "epsilon-gained": "The empty word gained",
    "start-lost": "The start variable lost",
    "typo": "A likely typo",
    "nested-not-concatenated": "One part inside another, where it should be beside it",
    "variable-clash": "Two variables with one name",
    "start-reused": "The old start variable reused",
    "operands-swapped": "The languages joined in the wrong order",
    "rule-not-reversed": "A rule left unreversed",
    "wrong-transition": "A wrong transition",
    "missing-transition": "A missing transition",
    "wrong-acceptance": "A state accepts or rejects wrongly",
    "wrong-start": "The wrong start state",
    "missing-state": "A missing state",
    "wrong-symbol": "A wrong symbol",
    "wrong-repetition": "A star missing or out of place",
    "misplaced-brackets": "Misplaced brackets",
    "part-missing": "A part left out",
    "part-extra": "A part too many",
    "word-of-fixed-length": "A word of fixed length",
    "word-too-short": "A word shorter than p",
    "word-not-in-language": "A word that is not in the language",
    "not-a-whole-number": "An exponent or a count that is not a whole number",
    "pumped-once": "Pumping with i = 1",
    "pumped-wrong-way": "Pumping the wrong way",
    "pumped-one-way-only": "One count for splits that need different ones",
    "pumped-too-little": "Pumping too little",
    "parts-pumped-in-step": "Two parts that can be pumped in step",
    "word-can-be-pumped": "A word that can be pumped",
}


def named(
    code: str,
    message: str,
    lines: Iterable[int] = (),
    *,
    level: FeedbackLevel = "location",
    exhibits: Sequence[Exhibit] = (),
    replaces: Sequence[str] = (),
) -> Finding:
    """A finding for one of these mistakes, with its name as the title."""
    return Finding(
        code=code,
        level=level,
        title=CLASSIC_MISTAKES[code],
        message=message,
        lines=list(lines),
        exhibits=list(exhibits),
        replaces=list(replaces),
    )
