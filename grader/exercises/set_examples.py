"""The first members and non-members of an assignment's set, so that its author sees a slip in it."""

from collections.abc import Iterator
from contextlib import suppress

from grader.exercises.assignment import Assignment
from grader.exercises.exhibits import Exhibit, TableExhibit
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.sets.listing import members_of, non_members_of
from grader.formal.sets.syntax import SetLanguage
from grader.notation.grammars.writing import write_word
from grader.notation.sets.reading import read_set

_WORDS, _LONGEST, _WORK = 10, 32, 200_000


def set_examples(assignment: Assignment) -> list[Exhibit]:
    """A table for each key that holds a set."""
    texts = {key: getattr(assignment, key, None) for key in ("set", "inputs")}
    alphabet = getattr(assignment, "alphabet", None)
    alphabet = alphabet if isinstance(alphabet, list) else None
    return [
        first_words(read_set(text, alphabet), f"The first words of the {key}")
        for key, text in texts.items()
        if isinstance(text, str)
    ]


def first_words(language: SetLanguage, caption: str = "") -> Exhibit:
    rows = [
        ["In the set", _listed(members_of(language, _LONGEST, Budget(_WORK)))],
        ["Not in the set", _listed(non_members_of(language, _LONGEST, Budget(_WORK)))],
    ]
    return TableExhibit(caption=caption, header=["Words", "Shortest first"], rows=rows)


def _listed(words: Iterator[Word]) -> str:
    found: list[str] = []
    with suppress(BudgetSpentError):
        for word in words:
            if len(found) == _WORDS:
                break
            found.append(write_word(word))
        else:
            rest = f"{', '.join(found)}, and no other" if found else "none"
            return f"{rest} up to length {_LONGEST}"
    return ", ".join([*found, "…"]) if found else "none found within the limit on work"
