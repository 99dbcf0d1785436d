"""Restates the transitions of a pushdown automaton or a Turing machine as one plain statement each."""

import re
from collections.abc import Collection, Iterable, Iterator

from grader.formal.grammar import Terminal
from grader.notation.machines.typed_graph import ARROW, STATE, drawn_edge
from grader.notation.markup.span import Span

# A # is also a symbol. In a comment it has a space before it, and a word in small letters after it.
_COMMENT = re.compile(r" (?:# ?(?P<word>[A-Za-z][a-z]++)\b.*|\((?P<aside>[A-Za-z][a-z]{2,}+)\b[^(),]*+\)$)")
_FIELDS = ("left", "right", "stay", "blank")
_NEXT_CALL = r"(?<=[)}\]∅]) *+[,;]? *+(?=δ ?\()"
_TURNSTILE = r"(?<=\)) *+(?:[⊢├]|\|-(?![->])) *+(?=[({\[])"
_TO = re.compile(rf"(?:[Ff]rom )?({STATE}) to ({STATE})(?: ?:| on)(.+)")


def plain_moves(lines: Iterable[Span], alphabet: Collection[Terminal]) -> Iterator[Span]:
    """Drop comments, split a row of values of δ, and write an arrow for "to" and for ⊢."""
    for line in lines:
        for move in _without_comment(line, alphabet).sub(_TURNSTILE, " → ").split(_NEXT_CALL):
            if (found := _TO.fullmatch(move.text)) and not drawn_edge(move):
                ends = Span.joined([move.group(found, 1), move.group(found, 2)], "→")
                yield Span.joined([ends, move.group(found, 3)], ":")
            else:
                yield move


def _without_comment(line: Span, alphabet: Collection[Terminal]) -> Span:
    for found in _COMMENT.finditer(line.text):
        word, before = found["word"] or found["aside"], line[: found.start()].strip()
        is_field = word in alphabet or word.lower() in _FIELDS or set(word[1:]) <= set(alphabet)
        if not is_field and _could_be_whole(before.text):
            return before
    return line


def _could_be_whole(move: str) -> bool:
    has_all_parts = re.search(rf"{ARROW}|=", move) or len(re.findall(r"[^ ,]+", move)) >= 5
    return bool(has_all_parts) and move[-1] not in ",;/:>→=|(" and move.count('"') % 2 == 0
