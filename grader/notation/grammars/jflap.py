"""Reads the productions of a JFLAP grammar file as raw rules."""

import re
from xml.etree.ElementTree import Element

from grader.notation.errors import NotationError
from grader.notation.grammars.raw_rules import RawRule, not_one_variable
from grader.notation.jflap import line_of
from grader.notation.limits import MAX_RULES, TOO_MANY_RULES
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.span import Span


def productions_in(structure: Element, alphabet: Alphabet) -> list[RawRule]:
    rules: list[RawRule] = []
    for production in structure.iter("production"):
        left, right = (_side(production, tag, alphabet) for tag in ("left", "right"))
        if not left.text and not right.text:  # The blank last row of JFLAP's table.
            continue
        # To JFLAP every character is a symbol, so B1 is a name only where 1 cannot be a terminal.
        if not re.fullmatch(r"[A-Z][0-9]*'*", left.text) or alphabet.uses(left.text[1:]):
            raise not_one_variable(left)
        has_bars = "|" in right.text and not alphabet.uses("|")
        rules += (RawRule(left, part.strip()) for part in (right.split(r"\|") if has_bars else [right]))
    if not rules:
        raise NotationError("This JFLAP grammar has no productions.", line_of(structure))
    if len(rules) > MAX_RULES:
        raise rules[MAX_RULES].left.error(TOO_MANY_RULES)
    return rules


def _side(production: Element, tag: str, alphabet: Alphabet) -> Span:
    text = production.findtext(tag, "")
    return plain_characters(Span.of(text, file_line=line_of(production)), alphabet).strip()
