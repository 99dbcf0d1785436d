"""Refuses an enormous grammar quickly, before the cost of reading it."""

import re

from grader.notation.errors import NotationError
from grader.notation.grammars.patterns import ARROW
from grader.notation.limits import (
    MAX_LINES,
    MAX_NAME_LENGTH,
    MAX_RULE_LENGTH,
    MAX_RULES,
    MAX_TERMINALS,
    RULE_TOO_LONG,
    TOO_MANY_LINES,
    TOO_MANY_RULES,
    TOO_MANY_TERMINALS,
)
from grader.notation.markup.alphabet import Alphabet

_LONGEST_RUN = MAX_RULE_LENGTH * MAX_NAME_LENGTH
_QUOTED_SIGN = re.compile(rf"'(?:\||{ARROW})'")
_LONE_TERMINAL = re.compile(r" (?:'([^'\s]{1,60})'|([^\x00-\x7f\s]))(?!\S)")
_WEAK_RULE = re.compile(r" *+\w{1,60}? *+[:=à]")
_PLAIN_RULE = re.compile(rf" *+\w++ *+{ARROW}([\w \t|]*+)")


def check_rough_size(text: str, alphabet: Alphabet) -> None:
    """Refuse a text that is plainly past the limits. Later steps check the limits exactly."""
    if len(text) < 2 * MAX_RULE_LENGTH:
        return
    lines = re.split(r"\r\n?|\n", text)
    if len(lines) > MAX_LINES:
        raise NotationError(TOO_MANY_LINES, MAX_LINES + 1)
    unquoted = _QUOTED_SIGN.sub("", text)
    arrows = len(re.findall(ARROW, unquoted)) or sum(1 for line in lines if _WEAK_RULE.match(line))
    if arrows + sum(map(unquoted.count, ("|", "∣", r"\mid", r"\to ", r"\rightarrow"))) > MAX_RULES:
        raise NotationError(TOO_MANY_RULES)
    _check_terminals(text, alphabet)
    longest_row = MAX_RULE_LENGTH * max(map(len, alphabet.symbols), default=1)
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_RUN and max(map(len, re.findall(r"\w+", line)), default=0) > _LONGEST_RUN:
            raise NotationError(RULE_TOO_LONG, number)
        rule = len(line) > MAX_RULE_LENGTH and _PLAIN_RULE.fullmatch(line)
        if rule and any(len(right.split()) > MAX_RULE_LENGTH for right in rule[1].split("|")):
            raise NotationError(RULE_TOO_LONG, number)
        if rule and any(len(row) > longest_row and alphabet.spells(row) for row in rule[1].split()):
            raise NotationError(RULE_TOO_LONG, number)


def _check_terminals(text: str, alphabet: Alphabet) -> None:
    """Refuse too many foreign terminals. Only quoted or non-ASCII ones between spaces are counted."""
    found = {quoted or letter for quoted, letter in _LONE_TERMINAL.findall(text)}
    # Without an alphabet, a lone letter may as well be a variable.
    if alphabet.is_known and sum(not alphabet.spells(terminal) for terminal in found) > MAX_TERMINALS:
        raise NotationError(TOO_MANY_TERMINALS)
