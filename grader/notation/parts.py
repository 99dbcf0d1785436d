"""Splits an answer whose parts are in different notations, at lines of exactly three dashes."""

import re
from itertools import pairwise

from grader.notation.errors import NotationError
from grader.notation.limits import check_size
from grader.notation.staged_text import SEPARATOR


def split_parts(text: str, count: int) -> list[str]:
    """Return each part, padded so that its lines are those of the whole answer. A missing one is blank."""
    check_size(text)
    lines = re.split(r"\r\n?|\n", text)
    cuts = [index for index, line in enumerate(lines) if line.strip() in (SEPARATOR, "—")]
    if len(cuts) >= count:
        raise NotationError(
            f"This task has {count} parts, and the answer has {len(cuts) + 1}. "
            f"Put a line of {SEPARATOR} only between the parts.",
            cuts[count - 1] + 1,
        )
    parts = [
        "\n" * (cut + 1) + "\n".join(lines[cut + 1 : end]) for cut, end in pairwise([-1, *cuts, len(lines)])
    ]
    return parts + [""] * (count - len(parts))
