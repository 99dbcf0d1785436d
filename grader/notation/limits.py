"""How large an answer may be. Every limit is far above coursework."""

import re

from grader.notation.errors import NotationError

MAX_ANSWER_BYTES = 256 * 1024
MAX_RULES = 10_000
MAX_RULE_LENGTH = 1_000
MAX_TERMINALS = 200
MAX_NAME_LENGTH = 60

TOO_MANY_BYTES = f"The answer is too large: the limit is {MAX_ANSWER_BYTES // 1024} KB."
TOO_MANY_RULES = f"The grammar is too large: the limit is {MAX_RULES:,} rules."
RULE_TOO_LONG = f"This rule is too long: the limit is {MAX_RULE_LENGTH:,} symbols on a right side."
TOO_MANY_TERMINALS = f"The grammar has too many different terminals: the limit is {MAX_TERMINALS}."
NAME_TOO_LONG = f"This name is too long: the limit is {MAX_NAME_LENGTH} characters."


def check_size(text: str) -> None:
    if len(text) > MAX_ANSWER_BYTES or len(text.encode(errors="replace")) > MAX_ANSWER_BYTES:
        raise NotationError(TOO_MANY_BYTES)


def check_outline(text: str) -> None:
    """Refuse what is plainly past the limits on rules, without the cost of reading it."""
    unquoted = text.replace("'|'", "")
    if sum(map(unquoted.count, ("|", "->", "→", "::="))) - text.count("'->'") > MAX_RULES:
        raise NotationError(TOO_MANY_RULES)
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        rule = len(line) > 2 * MAX_RULE_LENGTH and re.match(r" *\w+ *(?:->|→)([\w \t|]*)$", line)
        if rule and any(len(right.split()) > MAX_RULE_LENGTH for right in rule[1].split("|")):
            raise NotationError(RULE_TOO_LONG, number)
