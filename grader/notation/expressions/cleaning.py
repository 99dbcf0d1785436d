"""Finds the regular expression in an answer, and removes what stands around it."""

import re
from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import without_look_alikes
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import without_environments, without_styles
from grader.notation.markup.span import Span
from grader.notation.markup.titles import is_prose, part_label, without_title

MAX_REGEX_LENGTH = 3_000

_IGNORED_LINE = re.compile(r"//.*|#+\s.*|")
# In an expression these are labels too. In a set or a rule they may be variables.
_OTHER_LABEL = re.compile(r"\s*+(?P<label>\([A-H]\)|[A-H]\.|\d{1,2}\.\d{1,2}) ++(?=\S)")
_NAMED = (
    r"^(?:(?i:(?:the |my |final )?(?:answer|ans|solution|reg(?:ular)?\.? ?ex(?:p|pr|pression)?|r\.e\.?)"
    r"(?: is:?| ?[:=]| - ))(?:\*\*)?"
    r"|[A-Za-zα-δ\\][A-Za-z0-9]*+(?:_\{?\w{1,9}\}?|[₀-₉]+)?(?:\([A-Za-z]\w?\))?\s*+&?(?::=|[=:]))(.*)"
)
# What may stand around an expression, from the outside in, unless one of its marks is a terminal.
_WRAPPINGS = (
    ("/", r"^(.*?) //.*"),
    ("-•", r"^[-•*] (.*)"),
    (".", r"^(.*[^\s.])\.$"),
    ("*", r"^\*\*(.+)\*\*$"),
    ("=:*", r"^\*\*[A-Za-z ]{2,30}(?::\*\*|\*\*:)(.*)"),
    ("=:", _NAMED),
    ("`", r"^`{1,3}([^`]*)`{1,3}$"),
    ("$", r"^\$\$?(.*?)\$\$?$"),
    ("\\", r"^\\[(\[](.*)\\[)\]]$"),
    ("=:", _NAMED),
    (".", r"^(.*[^\s.])\.$"),
    ("/", r"^/(.+)/$"),
    ("r*+|", r"""^r["']([^"']*[*+|][^"']*)["']$"""),
    ("^$", r"^\^(.+)\$$"),
    ("{}", r"^\{([^{},]*[*+|][^{},]*)\}$"),
    (";", r"^(.+);$"),
)
# L(...) and "..." are valid expressions too, so they are unwrapped only when the alphabet rules that out.
_UNLIKELY_WRAPPINGS = (
    ("L", r"^L(\(.*\))$"),
    ("*+|", r'^"([^"]*[*+|][^"]*)"$'),
    ("*+|'", r"^'([^']+[*+|][^']*)'$"),
    ("sohtu", r"^(?i:so|thus|hence),? (.*)"),
)


def expression_line(text: str, symbols: Collection[Terminal] | None, *, is_answer: bool) -> Span:
    """Return the expression alone. Only a student's answer is sent back for a doubtful label."""
    alphabet = Alphabet.of(symbols)
    whole = Span.of(text)
    whole = without_outer_markup(
        Span(without_look_alikes(text, symbols), whole.offsets, whole.original), alphabet
    )
    if "\\" in whole.text and not alphabet.uses("\\"):
        whole = without_styles(without_environments(whole))
    whole = whole[len(whole.text) - len(without_title(whole.text, alphabet.characters).lstrip("\r\n")) :]
    if re.search("->|→", whole.text) and not any(mark in alphabet.symbols for mark in ">→"):
        raise NotationError(
            "This has an arrow, as a grammar or an automaton does. Write an expression, like (a+b)*."
        )
    line = _only_line(_without_label(whole, alphabet, is_answer), alphabet)
    remark = re.search(r" (?:\(([^()*+|]{8,200})\)|[—–#] ([^()*+|]{8,200}))$", line.text)
    words = remark[1] or remark[2] if remark else ""
    if (
        remark
        and alphabet.is_known
        and " " in words
        and not (remark[2] and alphabet.uses(remark[0][1]))
        and is_prose(re.sub("(?i)epsilon|lambda|empty", "", words), alphabet.characters)
    ):
        line = line[: remark.start()].strip()
    for marks, pattern in (*_WRAPPINGS, *(_UNLIKELY_WRAPPINGS if alphabet.is_known else ())):
        # With no alphabet, a full stop may be a symbol.
        if (
            alphabet.excludes(marks)
            if marks in (".", ";", "{}", "-•", "^$", "r*+|")
            else not alphabet.uses(marks)
        ):
            line = line.unwrapped(pattern).strip()
    if alphabet.excludes("v"):
        line = line.sub(" v ", " ∨ ")
    if alphabet.is_known and (word := re.search(r"\b(?:null|nil|empty)\b", line.text)):
        _check_not_a_name(line.group(word), alphabet)
    if "\\" in line.text and not alphabet.uses("\\"):
        line = line.sub(r"""'[^']*'|"[^"]*"|\\[,;:! ]|\\[*+|(){}]""", lambda m: _unescaped(m[0], alphabet))
    return line


def _check_not_a_name(word: Span, alphabet: Alphabet) -> None:
    """Send back a word such as null, unless it is made of symbols."""
    if not alphabet.characters.issuperset(word.text):
        raise word.error(
            f"{word.shown} may be the empty word or the empty language. Write ε or ∅.",
            word.rewrite("It is the empty word", "ε"),
            word.rewrite("It is the empty language", "∅"),
        )


def _without_label(text: Span, alphabet: Alphabet, is_answer: bool) -> Span:
    """Remove a label such as "b)". The a in "a. b*" or "(a) b*" may as well begin the expression."""
    found = part_label(text) or _OTHER_LABEL.match(text.text)
    if found is None:
        return text
    label, rest = text.group(found, "label"), text[found.end() :]
    if label.text.endswith(")") and "(" not in label.text:
        return rest
    if not alphabet.is_known or rest.text.startswith(("+", "|", "*", "^", "∪", ".", "?")):
        return text
    if not alphabet.spells(re.sub("[().]", "", label.text)) or rest.text.lstrip(" \r").startswith(
        ("\n", "$", "`")
    ):
        return rest
    if not is_answer or alphabet.uses("."):
        return text
    both = text[found.start("label") : found.end()]
    raise label.error(
        f"{label.shown} may be the label of this part, or the start of the expression. "
        "Leave out the label, or the space after it.",
        both.rewrite(f"{label.text} is a label", ""),
        both.rewrite(f"{label.text} is part of the expression", label.text.replace(" ", "")),
    )


def _only_line(text: Span, alphabet: Alphabet) -> Span:
    lines = [
        line
        for line in map(Span.strip, text.split(r"\r\n?|[\n\v\f\x1c-\x1e\x85\u2028\u2029]"))
        if not _IGNORED_LINE.fullmatch(line.text) or (line.text and line.text[0] in alphabet.symbols)
    ]
    if lines[1:] and lines[0].text.rstrip("*").endswith(":") and is_prose(lines[0].text, alphabet.characters):
        del lines[0]
    if (
        lines[1:]
        and alphabet.is_known
        and re.match(r"(?i)\W{0,3}(?:explanation|reason(?:ing)?)\W{0,3}:", lines[1].text)
    ):
        del lines[1:]
    if len(lines) > 1:
        raise NotationError(
            "A second line begins here. Write the whole expression on one line.", lines[1].line
        )
    if lines and len(lines[0].text) > MAX_REGEX_LENGTH:
        raise NotationError(f"The expression has over {MAX_REGEX_LENGTH:,} characters. Find a shorter one.")
    return lines[0] if lines else text[:0]


def _unescaped(text: str, alphabet: Alphabet) -> str:
    """Drop LaTeX's spaces and Markdown's backslashes, but not one that may quote a terminal."""
    if text[0] != "\\" or alphabet.uses(text[1]) or (text[1] in "*+|(){}" and not alphabet.is_known):
        return text
    return " " if text[1] in ",;:! " else text[1]
