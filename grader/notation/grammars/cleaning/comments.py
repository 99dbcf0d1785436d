"""Removes comments. A marker such as # or // can also be a terminal, so in doubt the text is kept."""

import re
from collections.abc import Iterator

from grader.notation.grammars.patterns import ANY_ARROW, ARROW, EMPTY_NAME, NAME
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings

_WHOLE_LINE = rf"(?m)^ *(?://|#(?!\d{{1,4}}[.):]? {{1,2}}{NAME} {{0,2}}{ARROW})|%(?!start)|;;|-- ).*"
_VERSION = re.compile(
    r"(?i)\b(?:step|stage|version|original|given|final|before|after|removed|answer|result)\b"
)
_MARKER = re.compile(r"//|(?<= )(?:#|%|--(?= )|;(?= ))")
_REMARK = re.compile(r" (?:\(([^()|]{1,200})\)|\[([^\[\]|]{1,200})\])[ ,;.]{0,3}$")


def without_comments(span: Span, alphabet: Alphabet, warnings: Warnings) -> tuple[Span, list[int]]:
    """Return the text without comments, and the line numbers of those that are headings like "# Step 2"."""
    headings = []
    span = span.edited(_blocks(span, alphabet))
    if "#" in span.text and not re.search(ANY_ARROW, re.sub(_WHOLE_LINE, "", span.text)):
        span = span.sub(rf"(?m)^ *#{{1,6}} (?= *{NAME} {{0,2}}{ARROW})", "")  # The only rules are headings.
    for line in re.finditer(_WHOLE_LINE, span.text):
        place = span[line.start() : line.end()].strip()
        if _VERSION.search(line[0]):
            headings.append(place.line)
        if re.search(ARROW, line[0]):
            warnings.add("line-ignored", f"{place.shown} was taken for a comment, not a rule.", place)
    span = span.sub(_WHOLE_LINE, "")
    return span.edited(_line_ends(span, alphabet, warnings)), headings


def _blocks(span: Span, alphabet: Alphabet) -> Iterator[tuple[int, int, str]]:
    """Yield the edits that remove /* ... */ comments."""
    text, position = span.text, 0
    has_bars = "|" in text
    while (start := text.find("/*", position)) >= 0 and (end := text.find("*/", start + 2)) >= 0:
        if alphabet.uses("*"):  # An earlier /* may be a bar and that terminal.
            start = text.rindex("/*", start, end)
        opens_line = not text[max(0, start - 3) : start].rpartition("\n")[2].strip()
        inside = text[start + 2 : end]
        if EMPTY_NAME.fullmatch(inside.strip()) and not opens_line:
            yield start, end + 2, " ε "
        elif opens_line or alphabet.excludes("*") or _is_remark(inside, alphabet):
            yield start, end + 2, "\n" if "\n" in inside else " "
        elif alphabet.excludes("/"):
            if not has_bars:
                raise span[start:].error(
                    "This /* may open a comment, or be a bar and a terminal. "
                    "Put | between alternatives, and a comment after //."
                )
            yield start, end + 2, "\n" if "\n" in inside else " "
        position = end + 2


def _line_ends(span: Span, alphabet: Alphabet, warnings: Warnings) -> Iterator[tuple[int, int, str]]:
    """Yield the edits that remove comments and bracketed remarks from the ends of lines."""
    for line in re.finditer(r"(?m)^.*[/#%;)\]].*|^.*-- .*", span.text):
        start = _comment_start(line[0], alphabet)
        if start is None:
            continue
        comment = span[line.start() + start : line.end()].strip()
        if not alphabet.excludes(comment.text[0]) or re.search(rf"\||{ARROW}", comment.text):
            warnings.add("text-ignored", f"{comment.shown} was taken for a comment.", comment)
        yield line.start() + start, line.end(), ""


def _comment_start(line: str, alphabet: Alphabet) -> int | None:
    for count, marker in enumerate(_MARKER.finditer(line)):
        if count == 20:  # With this many on a line, they are terminals.
            break
        if _opens_comment(marker[0], line[: marker.start()], line[marker.end() :], alphabet):
            return marker.start()
    remark = _REMARK.search(line, max(0, len(line) - 210))
    if remark is None or _awaits_symbols(line[: remark.start()].rstrip()):
        return None
    inside = remark[1] or remark[2]
    is_rule_number = inside.isdigit() and alphabet.excludes(remark[0][1]) and not alphabet.spells(inside)
    is_set_off = alphabet.excludes(remark[0][1]) or (
        line[remark.start() - 1] == " " and " " in inside.strip()
    )
    has_rule = re.search(ARROW, line[: remark.start()]) or line.lstrip().startswith("|")
    return (
        remark.start()
        if has_rule and (is_rule_number or (is_set_off and _is_remark(inside, alphabet)))
        else None
    )


def _opens_comment(marker: str, before: str, after: str, alphabet: Alphabet) -> bool:
    is_set_off, before = before.endswith(" "), before.rstrip()
    if marker == ";":
        return alphabet.excludes(";") and not re.search(ANY_ARROW, after) and _is_remark(after, alphabet)
    if marker == "#" and _awaits_symbols(before):  # Here # is the empty word, or a terminal.
        return False
    if marker == "//" and alphabet.excludes("/"):
        # In a//b the slashes may be bars, which is refused later.
        return (
            is_set_off or not after or after[0] == " " or (after[0].islower() and _is_remark(after, alphabet))
        )
    if marker == "%" and EMPTY_NAME.match(after):
        return False
    if alphabet.is_known:
        return _is_remark(after, alphabet) and (alphabet.excludes(marker) or "|" not in after)
    return "|" not in after and _is_remark(after, alphabet) and not _awaits_symbols(before)


def _awaits_symbols(text: str) -> bool:
    """Whether the text ends in a bar or an arrow, so that an alternative must follow."""
    return re.search(rf"(?:[|/]|{ANY_ARROW})$", text[-8:]) is not None


def _is_remark(text: str, alphabet: Alphabet) -> bool:
    """Whether the text has an ordinary word, as opposed to only rows of terminals."""
    words = [
        word for word in re.findall(r"[^\W\d_]{3,}", text) if word[1:].islower() or word == word.swapcase()
    ]
    if alphabet.is_known:
        return any(
            word not in alphabet.symbols and len(set(word[1:]) - alphabet.symbols) > 1 for word in words
        )
    return any(len(set(word) - set("abcdxyz")) > 1 for word in words)
