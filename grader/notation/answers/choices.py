"""Reads yes or no, also when it is put as a statement such as "the language is empty"."""

import re

from grader.notation.errors import NotationError
from grader.notation.markup.lines import written_lines

_YES = {"yes", "y", "true", "yeah", "yep"}
_NO = {"no", "n", "false", "nope"}
_SUBJECT = r"(?:(?:it|l|the language|the word|w)(?: is|'s)? )?"
_STATEMENTS = {
    "member": ("(?:a )?member|in(?: the language| l)?|accepted|derivable", "rejected"),
    "empty": ("empty", "non-? ?empty"),
    "finite": ("finite", "infinite"),
}


def read_yes_or_no(text: str, question: str) -> bool:
    """Read the answer to `question`: member, empty or finite. A reason may follow a comma or full stop."""
    said = "\n".join(line.text for line in written_lines(text)).lower()
    said = re.sub(r"^\W*(?:(?:the |my |final )?ans(?:wer)?(?: is:?|:) ?)?", "", said).replace(
        "isn't", "is not"
    )
    said = re.sub(
        r"^(?:\S+ )?(∉|\\notin|∈|\\in) ?(?=l\b)",
        lambda sign: "in " if sign[1] in ("∈", "\\in") else "not in ",
        said,
    )
    said = re.sub(r"(?<=l)\(g\)", "", said)
    clauses = [
        clause.strip(" \t*\"'") for clause in re.split(r"[,.;:!\n]| - | \(|\b(?:because|since)\b", said)
    ]
    if bare := re.fullmatch(r"(yes|no) ((?:it|the|this|there)\b.*)", clauses[0]):
        clauses[:1] = bare.groups()
    meanings = [_meaning(clause, question) for clause in clauses]
    if meanings[0] is None:
        raise NotationError("Answer yes or no.")
    if (not meanings[0]) in meanings:
        raise NotationError("This says both yes and no. Answer with just one of them.")
    return meanings[0]


def _meaning(clause: str, question: str) -> bool | None:
    if clause in _YES or clause in _NO:
        return clause in _YES
    affirming, denying = _STATEMENTS[question]
    found = re.fullmatch(rf"{_SUBJECT}(not )?(?:({affirming})|{denying})", clause)
    return None if found is None else bool(found[2]) != bool(found[1])
