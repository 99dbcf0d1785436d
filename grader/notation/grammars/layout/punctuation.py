"""Removes a comma, semicolon or full stop from the end of a rule, unless it is a terminal."""

from collections.abc import Collection, Sequence

from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.grammars.raw_rules import Atoms, RawRule
from grader.notation.markup.alphabet import Alphabet
from grader.notation.warnings import Warnings


def without_end_marks(
    rules: Sequence[RawRule],
    separators: Collection[str],
    alphabet: Alphabet,
    atoms: Atoms,
    warnings: Warnings,
) -> list[RawRule]:
    marks = {mark for mark in ",;." if _is_punctuation(mark, rules, separators, alphabet, atoms, warnings)}
    ends_like_sentence = marks & {",", ";"} and not alphabet.uses(".")
    final_marks = marks | {"."} if ends_like_sentence else marks
    return [
        RawRule(left, right[:-1].strip())
        if right.text[-1:] in (final_marks if number == len(rules) else marks)
        else RawRule(left, right)
        for number, (left, right) in enumerate(rules, 1)
    ]


def _is_punctuation(
    mark: str,
    rules: Sequence[RawRule],
    separators: Collection[str],
    alphabet: Alphabet,
    atoms: Atoms,
    warnings: Warnings,
) -> bool:
    if alphabet.excludes(mark):
        return True
    marked = [right for _, right in rules if right.text.endswith(mark)]
    if not marked:
        return False
    if not alphabet.uses(mark) and mark in separators:
        return True
    follows_empty_word = any(right.text[:-1].rstrip().endswith(tuple(EMPTY_SIGNS)) for right in marked)
    ends_every_rule = all(right.text.endswith(mark) for _, right in rules[:-1])
    if follows_empty_word or (ends_every_rule and mark in atoms.values()):
        return True
    is_attached_comma = mark == "," and len(rules) > 1 and marked[0].text[-2:-1].strip("| ")
    if not ends_every_rule or (len(marked) < 2 and not is_attached_comma):
        return False
    place = marked[0][-1:]
    if alphabet.uses(mark):
        raise place.error(
            f"The {place.shown} that ends each rule may be punctuation or a terminal. "
            f"Write the terminal in quotes, as '{mark}', and leave the punctuation out."
        )
    message = (
        f"The {place.shown} that ends each rule was taken for punctuation. For a terminal, write '{mark}'."
    )
    warnings.add("text-ignored", message, place)
    return True
