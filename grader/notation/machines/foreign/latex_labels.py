"""Turns the text of a TikZ node into labels."""

import re

from grader.notation.markup.latex import without_environments, without_styles
from grader.notation.markup.span import Span


def labels_in(text: Span) -> list[Span]:
    """Return a label for each line. A dollar that is a symbol keeps its backslash."""
    if len(text.text) > 2_000:
        raise text.error("This label is too long: the limit is 2,000 characters.")
    text = without_environments(
        text.sub(r"\s|(?<!\\)[$&~]", " ").sub(r"(?<!\\)\\(?:[,;:! ]|(?:tiny|scriptsize|footnotesize)\b)", " ")
    )
    text = without_styles(text.unwrapped(r"\\(?:shortstack|substack|makecell)(?:\[\w\])? ?\{(.*)\}"))
    text = text.unwrapped(r"\{([,;])\}").sub(r"\\[#_]", lambda sign: sign[0][1])
    lines = [line.strip() for line in text.split(r"\\\\(?:\[[-\w.]{1,8}\])?")]
    return [
        line.sub(r"(?<=.)[,;]$", "") if lines[1:] else line for line in lines if re.search(r"\S", line.text)
    ]
