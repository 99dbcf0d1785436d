"""Removes Markdown's code marks, emphasis and backslash escapes."""

import re
from collections.abc import Iterator

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span

_GONE = "\u200b"  # Replaces a mark until all are removed at once, which keeps positions exact.


def without_blocks(span: Span, alphabet: Alphabet) -> Span:
    """Remove code fences, the lines that open and close display maths, and the marks of a block quote."""
    if ">" in span.text:
        span = span.edited(_quote_marks(span.text, alphabet))
    if not alphabet.uses("`~"):
        span = span.sub(r"(?m)^[ \t]*+(?:```|~~~(?=[a-z]))[\w{}-]*+[ \t\r]*$", "")
    if not alphabet.uses("$\\"):
        span = span.sub(r"(?m)^[ \t]*+(?:\$\$|\\[\[\]])[ \t\r]*$", "")
    return span


def _quote_marks(text: str, alphabet: Alphabet) -> Iterator[tuple[int, int, str]]:
    """Yield the edits that unquote whole paragraphs. A > on only some lines may mark a start state."""
    for quote in re.finditer(r"(?m)(?:^ {0,3}>(?: .*|\r?)$\n?)++", text):
        above, below = text[max(0, quote.start() - 80) : quote.start()], text[quote.end() : quote.end() + 80]
        is_set_off = re.search(r"(?:\A\s*|[:\n][ *\r]*\n)\Z", above) and re.match(r"[ \r]*(?:\n|\Z)", below)
        is_alone = (
            alphabet.excludes(">")
            and not below.strip()
            and not re.search(r"[^:*\s]\s*\Z", above.replace("*", ""))
        )
        if is_set_off and ("\n" in quote[0].strip() or is_alone):
            marks = re.compile(r"(?m)^ {0,3}>(?: >)* ?").finditer(text, *quote.span())
            yield from ((*mark.span(), "") for mark in marks)


def without_emphasis(span: Span, alphabet: Alphabet) -> Span:
    """Remove bold anywhere, and italics that are set off from the text around them."""
    span = _without_bold(span, alphabet)
    if "*" in span.text and alphabet.excludes("*"):
        span = span.unwrapped(r"(?<![^\s|{,])\*(?=[^\s*])([^*|\t\n]{1,200})(?<![\s,\\])\*(?![^\s|},.:])")
    if "_" in span.text and alphabet.excludes("_"):
        span = span.unwrapped(r"(?<![^\s|])_([^\W_]{1,60})_(?![^\s|,.:])")
        span = span.unwrapped(r"(?<!\w)__([^\W_][^_\n]{0,200})__(?!\w)")
    return span


def without_escapes(span: Span, alphabet: Alphabet) -> Span:
    """Remove the backslash that Markdown needs before a sign, or at the end of a line."""
    if "\\" not in span.text or not alphabet.excludes("\\"):
        return span
    # After a space, \> is LaTeX's medium space.
    closing = "(?<! )\\\\(?=>)" if re.search(r"\\[a-z]{2}", span.text) else "\\\\(?=>)"
    return span.sub(rf"(?m)(?<![\\/])(?:\\(?: *$|(?=[|_*<]))|{closing})", "")


def without_markdown(span: Span, alphabet: Alphabet, cues: Cues) -> Span:
    # Where > is a symbol, it marks a quotation only in a text that has a quoted rule.
    if not alphabet.uses(">") or re.search(rf"(?m)^ {{0,3}}>.{{1,80}}?{cues.arrow}", span.text):
        span = span.sub(r"(?m)^ {0,3}> *+(?=\||$)", "")
    if "`" in span.text:
        span = _without_backticks(span, alphabet, cues)
    # Without a rule, **a** is a form.
    if not alphabet.excludes("*") and "**" in span.text and re.search(cues.any_arrow, span.text):
        span = _without_outermost_bold(span, cues)
    span = _without_bold(span, alphabet)
    # a*b* may mean repetition, so * and _ are italics only if the name before an arrow is italic too.
    for mark in "*_":
        italic = rf"[{mark}]([^\W_][^{mark}\n]{{0,200}})(?<!\s)[{mark}]"
        if alphabet.excludes(mark) and re.search(rf"(?m)^(?:\S{{1,4}} )?{italic} ?{cues.arrow}", span.text):
            span = span.unwrapped(rf"(?<![A-Z])(?:{italic})" if mark == "_" else italic)
    return without_escapes(without_emphasis(span, alphabet), alphabet)


def _without_bold(span: Span, alphabet: Alphabet) -> Span:
    if "**" not in span.text or not alphabet.excludes("*"):
        return span
    return span.unwrapped(r"\*\*(?=[^\s*])([^*\n]{1,200})(?<!\s)\*\*")


def _without_backticks(span: Span, alphabet: Alphabet, cues: Cues) -> Span:
    """Remove code fences and code marks. In a text with a name like S` the backticks become primes."""
    span = span.sub(r"(?m)^[ \t]*+```\w*+[ \t]*$", "")
    if re.search(rf"(?m)^[^`\n]{{0,8}}[A-Z]\d?`{{1,3}} *+{cues.any_arrow}", span.text):
        return span.sub("`", "'")
    if alphabet.excludes("`"):
        return span.unwrapped(r"`{1,3}+([^`\n]++)`{1,3}")
    if alphabet.uses("`"):
        return span

    def unwrap(line: re.Match[str]) -> str:
        is_code = re.match(rf"{cues.lead}\$?`{{1,3}}[\w<|][^`]*`", line[0])
        return line[0].replace("`", _GONE) if is_code else line[0]

    return span.sub(r".+", unwrap).sub(_GONE, "")


def _without_outermost_bold(span: Span, cues: Cues) -> Span:
    """Remove only a pair of ** that opens a line, since any other * may be a symbol."""

    def unwrap(line: re.Match[str]) -> str:
        if not re.match(rf"{cues.lead}\*\*[\w<|].*\*\*", line[0]):
            return line[0]
        before, _, after = line[0].replace("**", _GONE * 2, 1).rpartition("**")
        return before + _GONE * 2 + after

    return span.sub(r".+", unwrap).sub(_GONE, "")
