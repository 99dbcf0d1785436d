"""Splits right sides at their bars, which gives one raw rule for each alternative."""

import re
from collections.abc import Iterator, Sequence

from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.grammars.raw_rules import Atoms, RawRule
from grader.notation.limits import MAX_RULES, TOO_MANY_RULES
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings


def one_alternative_each(
    rules: Sequence[RawRule], alphabet: Alphabet, atoms: Atoms, warnings: Warnings
) -> list[RawRule]:
    bar = _bar_pattern(rules, alphabet)
    bar_is_doubtful = alphabet.uses("|") and not any("|" in str(atom) for atom in atoms.values())
    alternatives: list[RawRule] = []
    for left, right in rules:
        _check_bars(right, alphabet, is_doubtful=bar_is_doubtful)
        for alternative in _alternatives(right, bar, warnings):
            if len(alternatives) == MAX_RULES:
                raise alternative.error(TOO_MANY_RULES)
            alternatives.append(RawRule(left, alternative))
    return alternatives


def _bar_pattern(rules: Sequence[RawRule], alphabet: Alphabet) -> str:
    rights = "\n".join(right.text for _, right in rules)
    # A slash beside ε is a bar, as nobody writes ε next to a terminal.
    beside_empty_word = re.search(rf"/ *[{EMPTY_SIGNS}]|[{EMPTY_SIGNS}] */", rights)
    slash_is_bar = alphabet.excludes("/") or (not alphabet.uses("/") and beside_empty_word)
    bars = [r"\|", r"/(?!\\)"] if slash_is_bar else [r"\|"]
    if alphabet.is_known and not alphabet.spells("or") and all(left.text != "or" for left, _ in rules):
        bars.append(r"(?<= )or(?= )")
    return "|".join(bars)


def _check_bars(right: Span, alphabet: Alphabet, *, is_doubtful: bool) -> None:
    if is_doubtful and "|" in right.text:
        raise right[right.text.index("|") :].error(
            "This bar may part two alternatives or be a terminal. Write the terminal in quotes, as '|'."
        )
    if double := re.search(r"\|\||//" if alphabet.excludes("/") else r"\|\|", right.text):
        raise right[double.start() :].error(
            "There are two bars here. Put one between alternatives, and write ε for the empty word."
        )


def _alternatives(right: Span, bar: str, warnings: Warnings) -> Iterator[Span]:
    parts = list(right.split(bar))
    for part in parts:
        alternative = part.strip()
        if not alternative.text and len(parts) > 1:
            warnings.add("read-as-empty-word", "A blank alternative was read as ε, the empty word.", part)
        yield alternative
