"""Reads which of a list of lettered options were chosen, as in `a, c`, `(a) and (c)` or `A C`."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from grader.notation.errors import NotationError
from grader.notation.markup.lines import quoted, written_lines

LETTERS = ascii_lowercase

_OPENING = re.compile(r"^\W*(?:i (?:think|choose|chose|pick|say)\b|it(?:'s| is)\b|final\b)?")
_FILLERS = frozenset(
    {"and", "also", "both", "only", "the", "my", "is", "are", "correct", "right", "true"}
    | {"answer", "answers", "option", "options", "choice", "choices"}
)
_BULLET = re.compile(r"^[-*•] ")
_LABELLED = re.compile(r"\(?([a-z])[).:] ?(.+)")
# An option such as a*b* is not to be read as letters. One such as "a, c" must be.
_AS_A_FORM_SENDS_IT = re.compile(r"[a-z](?:, [a-z])*")
_UNSURE = re.compile(r"\[ ?\]|\.\.")  # an empty box, or a range
# Any other sign may mean something: a-c is a range, and a/c or a? a doubt.
_SEPARATORS = re.compile(r"""[\s,;.:&+*_!"'()\[\]{}]+""")


def read_options(text: str, options: Sequence[str]) -> list[str]:
    """The chosen letters, in order. `options` are the texts, which may be copied after their letters."""
    texts = dict(zip(LETTERS, map(_plain, options), strict=False))
    chosen = set[str]()
    for line in written_lines(text, is_lettered=True):
        said = _BULLET.sub("", line.text.lower())
        if (labelled := _LABELLED.fullmatch(said)) and texts.get(labelled[1]) == labelled[2]:
            said = labelled[1]
        elif (
            (labelled and labelled[2] in texts.values())  # One option's letter with another's text.
            or _UNSURE.search(said)
            or (said in texts.values() and not _AS_A_FORM_SENDS_IT.fullmatch(said))
        ):
            raise NotationError(_how_to_answer(texts), line.number)
        for word in _SEPARATORS.split(_OPENING.sub("", said) if said[:1].isalpha() else said):
            if word not in _FILLERS:
                chosen.update(_letters_in(word, texts, line.number))
    if not chosen:
        raise NotationError(f"No option is chosen. {_how_to_answer(texts)}")
    return sorted(chosen)


def _letters_in(word: str, texts: dict[str, str], line: int) -> str:
    """Letters may be run together, as in `ac`, if they are in order and do not spell an option's text."""
    is_run = list(word) == sorted(set(word)) and word not in texts.values()
    if set(word) <= set(texts) and (len(word) == 1 or is_run):
        return word
    raise NotationError(f"{quoted(word)} is not the letter of an option. {_how_to_answer(texts)}", line)


def _how_to_answer(texts: dict[str, str]) -> str:
    return f"Give only the letters that you choose, from a to {max(texts)}, with commas between them."


def _plain(option: str) -> str:
    return " ".join(line.text for line in written_lines(option, is_lettered=True)).lower()
