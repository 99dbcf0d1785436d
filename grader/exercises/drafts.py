"""How large a draft may be to be previewed. A preview runs in a web request; grading has far wider limits."""

import re

from grader.exercises.assignment import Task
from grader.notation.errors import NotationError
from grader.notation.limits import check_size

MOST_CHARACTERS, MOST_PARTS = 80_000, 2_500
MOST_IN_SHORT_ANSWER = 8_000
LONGEST_WORD = 1_000

_LONG_INPUTS = ("grammar", "stages", "automaton", "pda", "turing")
# What begins another rule or transition: a line or an arrow, and a bar or the like.
_NEXT_ALTERNATIVE = re.compile(r"[|∣/,]|\\mid|\\vert| or ")


def excess_of(draft: str, task: Task) -> str | None:
    """Name the limit on previews that the draft is past, if any."""
    if task.input not in _LONG_INPUTS:
        return f"{MOST_IN_SHORT_ANSWER:,} characters" if len(draft) > MOST_IN_SHORT_ANSWER else None
    if len(draft) - draft.count(" ") > MOST_CHARACTERS:
        return f"{MOST_CHARACTERS:,} characters, not counting spaces"
    lines = max(draft.count(end) for end in "\n\r;")
    if lines + len(_NEXT_ALTERNATIVE.findall(draft)) > MOST_PARTS:
        return f"{MOST_PARTS:,} lines and alternatives"
    return None


def check_draft(draft: str, task: Task, word: str) -> None:
    """Raise a NotationError if the draft, or the word to try on it, is past a limit."""
    check_size(draft)
    if excess := excess_of(draft, task):
        raise NotationError(f"This is too large to preview: the limit is {excess}. You can still submit it.")
    if len(word) > LONGEST_WORD:
        raise NotationError(f"This word is too long to try: the limit is {LONGEST_WORD:,} characters.")
