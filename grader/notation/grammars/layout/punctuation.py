"""The comma, semicolon or full stop that ends a rule, told from the terminal of the same shape."""

from collections.abc import Collection, Sequence

from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.grammars.raw_rules import Context, Statement


def without_end_marks(
    statements: Sequence[Statement], separators: Collection[str], context: Context
) -> list[Statement]:
    marks = {mark for mark in ",;." if _is_punctuation(mark, statements, separators, context)}
    ends_like_sentence = marks & {",", ";"} and not context.uses(".")
    final_marks = marks | {"."} if ends_like_sentence else marks
    return [
        Statement(left, right[:-1].strip())
        if right.text[-1:] in (final_marks if number == len(statements) else marks)
        else Statement(left, right)
        for number, (left, right) in enumerate(statements, 1)
    ]


def _is_punctuation(
    mark: str, statements: Sequence[Statement], separators: Collection[str], context: Context
) -> bool:
    if context.excludes(mark):
        return True
    marked = [right for _, right in statements if right.text.endswith(mark)]
    if not marked:
        return False
    if not context.uses(mark) and mark in separators:
        return True
    follows_empty_word = any(right.text[:-1].rstrip().endswith(tuple(EMPTY_SIGNS)) for right in marked)
    ends_every_rule = all(right.text.endswith(mark) for _, right in statements[:-1])
    if follows_empty_word or (ends_every_rule and context.quotes(mark)):
        return True
    is_attached_comma = mark == "," and len(statements) > 1 and marked[0].text[-2:-1].strip("| ")
    if not ends_every_rule or (len(marked) < 2 and not is_attached_comma):
        return False
    place = marked[0][-1:]
    if context.uses(mark):
        raise place.error(
            f"The {place.shown} that ends each rule may be punctuation or a terminal. "
            f"Write the terminal in quotes, as '{mark}', and leave the punctuation out."
        )
    message = (
        f"The {place.shown} that ends each rule was taken for punctuation. For a terminal, write '{mark}'."
    )
    context.warn("text-ignored", message, place)
    return True
