"""Right sides cut at their bars."""

import re
from collections.abc import Iterator, Sequence

from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.grammars.raw_rules import Context, Statement
from grader.notation.limits import MAX_RULES, TOO_MANY_RULES
from grader.notation.markup.span import Span


def one_alternative_each(statements: Sequence[Statement], context: Context) -> list[Statement]:
    bar = _bar_pattern(statements, context)
    bar_is_doubtful = context.uses("|") and not any("|" in str(atom) for atom in context.atoms.values())
    rules: list[Statement] = []
    for left, right in statements:
        _check_bars(right, context, is_doubtful=bar_is_doubtful)
        for alternative in _alternatives(right, bar, context):
            if len(rules) == MAX_RULES:
                raise alternative.error(TOO_MANY_RULES)
            rules.append(Statement(left, alternative))
    return rules


def _bar_pattern(statements: Sequence[Statement], context: Context) -> str:
    rights = "\n".join(right.text for _, right in statements)
    # A terminal would not stand beside the empty word.
    beside_empty_word = re.search(rf"/ *[{EMPTY_SIGNS}]|[{EMPTY_SIGNS}] */", rights)
    slash_is_bar = context.excludes("/") or (not context.uses("/") and beside_empty_word)
    bars = [r"\|", r"/(?!\\)"] if slash_is_bar else [r"\|"]
    if context.has_alphabet and not context.spells("or") and all(left.text != "or" for left, _ in statements):
        bars.append(r"(?<= )or(?= )")
    return "|".join(bars)


def _check_bars(right: Span, context: Context, *, is_doubtful: bool) -> None:
    if is_doubtful and "|" in right.text:
        raise right[right.text.index("|") :].error(
            "This bar may part two alternatives or be a terminal. Write the terminal in quotes, as '|'."
        )
    if double := re.search(r"\|\||//" if context.excludes("/") else r"\|\|", right.text):
        raise right[double.start() :].error(
            "There are two bars here. Put one between alternatives, and write ε for the empty word."
        )


def _alternatives(right: Span, bar: str, context: Context) -> Iterator[Span]:
    parts = list(right.split(bar))
    for part in parts:
        alternative = part.strip()
        if not alternative.text and len(parts) > 1:
            context.warn("read-as-empty-word", "A blank alternative was read as ε, the empty word.", part)
        yield alternative
