"""Removes the title, comment lines, bullets and markup from a typed automaton."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from grader.formal.grammar import Terminal
from grader.notation.markup.lines import Line, plain_columns

_IGNORED = re.compile(r"[-=+|:_\s]*|```\w*|\s*#.*")


def cleaned_lines(text: str, alphabet: Collection[Terminal] | None) -> Iterator[Line]:
    """Yield the lines that say something. Their characters stay in the columns where they were typed."""
    for number, line in enumerate(plain_columns(text, alphabet).splitlines(), start=1):
        line = "".join(" " if unicodedata.category(c) == "Cf" else c for c in line)
        if not _IGNORED.fullmatch(line):
            yield Line(number, _undecorated(line))


def _undecorated(line: str) -> str:
    """Blank a leading number or bullet, and LaTeX's dollars around the rest."""
    if marker := re.match(r" *(?:\d{1,3}[.)]|[-•]) (?! *>)", line):
        line = line[marker.end() :].rjust(len(line))
    is_math = re.fullmatch(r" *+\$\$?[^$]++\$\$? *", line)
    return line.replace("$", " ") if is_math else line
