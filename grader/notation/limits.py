"""Limits on the size of an answer. All are far above what coursework needs."""

from grader.notation.errors import NotationError

MAX_ANSWER_BYTES = 256 * 1024
MAX_RULES = 10_000
MAX_LINES = 25_000
MAX_ASIDES = 500
MAX_RULE_LENGTH = 1_000
MAX_TERMINALS = 200
MAX_NAME_LENGTH = 60

TOO_MANY_BYTES = f"The answer is too large: the limit is {MAX_ANSWER_BYTES // 1024} KB."
TOO_MANY_RULES = f"The grammar is too large: the limit is {MAX_RULES:,} rules."
TOO_MANY_LINES = f"The answer is too long: the limit is {MAX_LINES:,} lines."
TOO_MANY_ASIDES = f"Over {MAX_ASIDES} lines are not rules. Send the grammar alone."
RULE_TOO_LONG = f"This rule is too long: the limit is {MAX_RULE_LENGTH:,} symbols on a right side."
TOO_MANY_TERMINALS = f"The grammar has too many different terminals: the limit is {MAX_TERMINALS}."
NAME_TOO_LONG = f"This name is too long: the limit is {MAX_NAME_LENGTH} characters."


def check_size(text: str) -> None:
    if len(text) > MAX_ANSWER_BYTES or len(text.encode(errors="replace")) > MAX_ANSWER_BYTES:
        raise NotationError(TOO_MANY_BYTES)
