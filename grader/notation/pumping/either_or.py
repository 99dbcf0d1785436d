"""Reads whether a language is in one class or not, and the one piece of evidence that follows."""

import re
from typing import Literal, NamedTuple

from grader.notation.errors import NotationError
from grader.notation.limits import check_size
from grader.notation.markup.titles import without_title
from grader.notation.pumping.classifications import bare_claim
from grader.notation.staged_text import is_separator

AskedClass = Literal["regular", "context-free"]

_NAMES: dict[AskedClass, str] = {"regular": "regular", "context-free": "(?:context ?free|cfl?)"}


class EitherOr(NamedTuple):
    is_in_class: bool
    evidence: str
    """Padded, so that its lines are those of the answer. It is blank if there is none."""


def read_either_or(text: str, asked: AskedClass) -> EitherOr:
    check_size(text)
    lines = re.split(r"\r\n?|\n", without_title(text, ()))
    written = [index for index, line in enumerate(lines) if line.strip() and not is_separator(line)] or [0]
    name, claim = _NAMES[asked], bare_claim(lines[written[0]])
    is_in_class = re.fullmatch(f"yes|(?:yes )?{name}", claim) is not None
    if not is_in_class and not re.fullmatch(f"no|(?:no )?no[tn] ?{name}", claim):
        raise NotationError(f"The first line must be “{asked}” or “not {asked}”, alone.", written[0] + 1)
    if len(written) == 1:
        return EitherOr(is_in_class, "")
    return EitherOr(is_in_class, "\n" * written[1] + "\n".join(lines[written[1] : written[-1] + 1]))
