"""Which sign a text uses as its arrow, and where on a line the rules' arrows are."""

import re
from collections import Counter
from typing import NamedTuple

from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.stages.context import Context
from grader.notation.stages.declarations import is_declaration
from grader.notation.stages.signs import ARROW, ATOM, LEAD, NAME, NUMBERING, SHORT_NAME, WEAK_ARROWS
from grader.notation.stages.span import Span

_NAME_BACKWARDS = re.compile(rf" *({ATOM}|(?:\}}[^{{}}\s]{{1,20}}\{{_|[\w']|-(?=\w))+)")
_SEPARATOR = re.compile(rf"(?:([,;]|\.(?!\.))(?: {{1,2}}and)?|(?<!\|) ) *(?:{NUMBERING} +)?(\()?$")
_WEAK_RULE = re.compile(rf"{LEAD}\{{? *({NAME}) *(:=|[à:=])(?! *[{{])")


class Head(NamedTuple):
    """Where on its line a rule's separator, left side and right side begin."""

    separator: int
    name: int
    name_end: int
    right: int


def with_proper_arrows(span: Span, context: Context) -> Span:
    """With → for the colon, equals sign or à of a text that uses one of these as its arrow."""
    span = span.sub(rf"(?m)^ *{NAME} *\n(?= *(?:{ARROW}|:))", lambda name: name[0].replace("\n", " "))
    if "à" in span.text:  # What Word's automatic arrow becomes in plain text.
        anywhere = "" if context.uses("à") or re.search(ARROW, span.text) else "|[ ,;{(.]"
        span = span.sub(rf"(?m)(?:^ *{anywhere}){SHORT_NAME} *à", lambda match: match[0][:-1] + "→")
    lines = span.text.split("\n")
    weak = {line: rule for line in lines if (rule := _WEAK_RULE.match(line)) and not is_declaration(line)}
    proper = re.search(ARROW, span.text)
    votes = Counter(rule[2] for rule in weak.values() if not proper or rule[2] == "à")
    if not votes:
        return span
    sign = max(WEAK_ARROWS, key=lambda sign: votes[sign])
    rules = _rules_among({line: rule for line, rule in weak.items() if rule[2] == sign})
    return span.sub(r".+", lambda line: _rewritten(rules[line[0]], sign) if line[0] in rules else line[0])


def _rules_among(lines: dict[str, re.Match[str]]) -> dict[str, re.Match[str]]:
    """Leaves out the likes of "Name: Ada" and "Rules:"."""
    words = {line: set(re.findall(NAME, line[rule.end() :])) for line, rule in lines.items()}
    lefts, rights = {rule[1] for rule in lines.values()}, set().union(*words.values())
    return {
        line: rule
        for line, rule in lines.items()
        if rule[1] in rights
        or not lefts.isdisjoint(words[line])
        or re.search(rf"\||{ATOM}", line)
        or (re.fullmatch(SHORT_NAME, rule[1]) and not re.fullmatch(rf"{LEAD}(?:[A-Z][a-z]{{3}}.*)?", line))
    }


def _rewritten(rule: re.Match[str], sign: str) -> str:
    arrow = "→".ljust(len(sign))
    later = re.sub(rf"([,;] *{NAME} *){sign}", rf"\1{arrow}", rule.string[rule.end() :])
    return rule.string[: rule.start(2)] + arrow + later


def heads_on(line: Span, context: Context, *, continues: bool) -> list[Head]:
    """The rules that begin on a line. One that `continues` a rule opens with alternatives of that."""
    heads: list[Head] = []
    first, done, floor = "", 0, 0
    for arrow in re.finditer(ARROW, line.text):
        name = _name_before(line, floor, arrow.start())
        floor = arrow.end()
        if not heads and not continues:
            if name is None:
                raise line[arrow.start() :].error("A rule needs one variable before its arrow, as in S -> a.")
            heads.append(Head(0, *name, arrow.end()))
            first, done = arrow[0], arrow.end()
            continue
        may_be_terminal = context.spells(arrow[0].replace(" ", ""))
        if may_be_terminal and arrow[0] != first:
            continue
        separator = name and _separator(line.text, done, name, arrow[0], context)
        if name and separator is not None:
            heads.append(Head(separator, *name, arrow.end()))
            done = arrow.end()
        elif not may_be_terminal:
            raise line[arrow.start() :].error(
                "This rule has a second arrow. Put each rule on a line of its own, and leave out "
                "derivations. An arrow that is a terminal goes in quotes."
            )
    return heads


def _name_before(line: Span, floor: int, arrow: int) -> tuple[int, int] | None:
    name = _NAME_BACKWARDS.match(line.text[floor:arrow][::-1])
    if name is None:
        return None
    start, end = arrow - name.end(1), arrow - name.start(1)
    if end - start > MAX_NAME_LENGTH:
        raise line[start:end].error(NAME_TOO_LONG)
    return start, end


def _separator(text: str, floor: int, name: tuple[int, int], arrow: str, context: Context) -> int | None:
    """Where the separator before a further rule on the line begins, if there is one."""
    found = _SEPARATOR.search(text, max(floor, name[0] - 16), name[0])
    spelling = text[name[0] : name[1]]
    if found is None or spelling in context.alphabet:
        return None
    if found[1]:
        return found.start()
    # Spaces alone part rules set in columns, or whose line breaks were lost; S => a S => a b is a derivation.
    previous = text[floor : found.start()].strip()
    is_wide = found[0].startswith("  ")
    is_likely = is_wide or (re.fullmatch(rf"{SHORT_NAME}|{ATOM}", spelling) and arrow not in ("=>", "⇒", "⟹"))
    if not is_likely or not previous or previous.endswith("|") or context.spells(arrow):
        return None
    is_numbered = re.match(rf" *{NUMBERING}", text) or re.search(rf"{NUMBERING} +$", found[0]) is None
    return found.start() if is_numbered and not found[2] else name[0]
