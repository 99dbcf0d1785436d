"""Rewrites the shorthand of sets and of programmers, such as {a,b}, [0-9] and a{3}, in the core syntax."""

import re

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_SHORTHAND = re.compile(
    r"""'[^']*'|"[^"]*"|\^\{[^{}]*\}|(?P<set>\{ ?\w(?: ?, ?\w)*+ ?\}|\{[0-9]{1,3}\})"""
    r"""|(?P<range>\[\w++(?:-\w++)*+\])"""
    r"|(?P<group>\[(?=[^\[\]]*[+|*∪(])[^\[\]]++\])|(?P<braces>\{(?=\(|\w[*^]?\})[^{},]++\}(?=\^))"
    r"|(?P<word>(?<= )or(?= ))|(?P<uncaptured>(?<=\()\?:)|(?P<dollar>(?<![^(+|∪ ])\$(?= *+(?:[)+|∪]|$)))"
)
_REPLACEMENTS = {"dollar": "ε", "uncaptured": "", "word": "∪"}


def without_shorthand(line: Span, alphabet: Alphabet) -> Span:
    """Only a known alphabet shows that these signs are no symbols."""
    edits = []
    for found in _SHORTHAND.finditer(line.text):
        if not found.lastgroup or not alphabet.excludes(found[0][0] + found[0][-1]):
            continue
        start, end = found.span()
        if found.lastgroup in _REPLACEMENTS:
            edits.append((start, end, _REPLACEMENTS[found.lastgroup]))
        elif found.lastgroup in ("group", "braces"):
            edits += [(start, start + 1, "("), (end - 1, end, ")")]
        elif found.lastgroup == "range":
            edits.append((start, end, _class(line.group(found), alphabet)))
        else:
            follows_operand = re.search(r"[\w)\]]$", line.text[max(0, start - 1) : start]) is not None
            edits.append((start, end, _braced(line.group(found), alphabet, follows_operand)))
    return line.edited(iter(edits))


def range_in(text: str) -> list[str] | None:
    """Return the characters of a range such as 0-9 or a-z, or None if the text is not one."""
    if not re.fullmatch(r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]", text) or text[0] > text[2]:
        return None
    return [chr(code) for code in range(ord(text[0]), ord(text[2]) + 1)]


def _class(place: Span, alphabet: Alphabet) -> str:
    inside = place.text[1:-1]
    members = [c for part in re.findall(r"\w-\w|.", inside) for c in range_in(part) or [part]]
    if not alphabet.symbols.issuperset(members):
        return place.text
    if "-" in inside or len(members) == 1:
        return f"({'∪'.join(members)})"
    raise place.error(
        f"{place.shown} may be a choice of one symbol, or a group. "
        f"Use round brackets: ({'|'.join(members)}) or ({inside}).",
        place.rewrite("It is a choice", f"({'|'.join(members)})"),
        place.rewrite("It is a group", f"({inside})"),
    )


def _braced(place: Span, alphabet: Alphabet, follows_operand: bool) -> str:
    """Read {3} as a power and {a,b} as a choice. After a symbol, 1{0,1} may be a count from 0 to 1."""
    members = re.findall(r"\w+", place.text)
    is_count = follows_operand and all(member.isdigit() for member in members)
    is_choice = alphabet.symbols.issuperset(members)
    if is_count and len(members) == 1 and not is_choice:
        return f"^{{{members[0]}}}"
    if is_choice and is_count and len(members) < 3:
        choice = f"({'|'.join(members)})"
        raise place.error(
            f"{place.shown} may be a set of symbols, or a number of repetitions. "
            f"Write the set as {choice}, and a repetition as a? or a^{{3}}.",
            place.rewrite("It is a set of symbols", choice),
        )
    return f"({'∪'.join(members)})" if is_choice else place.text
