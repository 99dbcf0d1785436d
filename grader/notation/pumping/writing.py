"""Writes arguments so that they read back, and long words briefly."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby

from grader.formal.grammar import Word
from grader.formal.pumping.amounts import Amount, Operation, plus
from grader.formal.pumping.arguments import FIRST_P, Argument, Lemma, Pattern

_LONGEST_SPELLED_RUN = 3
_LONGEST_REPEATED = 4
_MOST_RUNS = 24
_RAISED = str.maketrans("0123456789p+-", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵖ⁺⁻")
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3, "!": 4, "prime": 0}


def write_argument(argument: Argument, lemma: Lemma, alphabet: Collection[str]) -> str:
    bound = f"assume p >= {argument.first_p}\n" * (argument.first_p > FIRST_P)
    return (
        f"{bound}word: {write_pattern(argument.word, alphabet)}\npump: {write_counts(argument.counts, lemma)}"
    )


def write_counts(counts: tuple[Amount, ...], lemma: Lemma) -> str:
    return ", ".join(write_amount(count, lemma) for count in counts)


def write_pattern(pattern: Pattern, alphabet: Collection[str]) -> str:
    parts = []
    for base, exponent in pattern:
        if isinstance(base, str):
            shown = base if base.isalnum() else f'"{base}"' if "'" in base else f"'{base}'"
        else:
            inside = write_pattern(base, alphabet)
            shown = f"{{{inside}}}" if "(" in alphabet or ")" in alphabet else f"({inside})"
        power = write_amount(exponent, "regular").replace(" + ", "+").replace(" - ", "-")
        parts.append(shown if exponent == 1 else f"{shown}^{power if len(power) == 1 else f'({power})'}")
    return " ".join(parts) or "ε"


def typeset_pattern(pattern: Pattern, alphabet: Collection[str]) -> str:
    """The word for a sentence, with superscripts where Unicode has them."""
    simple = r"\^(?:([0-9p])|\(([0-9p+-]+)\))(?= |$|[)}])"
    return re.sub(
        simple, lambda power: (power[1] or power[2]).translate(_RAISED), write_pattern(pattern, alphabet)
    )


def write_amount(amount: Amount, lemma: Lemma, binding: int = 0) -> str:
    """`binding` is how tightly the operator around it binds."""
    if not isinstance(amount, Operation):
        return {"word": "|w|", "pumped": "|y|" if lemma == "regular" else "|vy|"}.get(
            str(amount), str(amount)
        )
    operator, left, right = amount.operator, amount.operands[0], amount.operands[-1]
    if operator not in _BINDING:
        return f"{operator}({', '.join(write_amount(operand, lemma) for operand in amount.operands)})"
    own = _BINDING[operator]
    match amount:
        case Operation("prime", (Operation("+", (_, 1)),)):
            text = f"the first prime above {write_amount(plus(left, -1), lemma, 1)}"
        case Operation("prime", _):
            text = f"the first prime >= {write_amount(left, lemma, 1)}"
        case Operation("!", _):
            text = f"{write_amount(left, lemma, own + 1)}!"
        case Operation("*", (int(), "p")):
            text = f"{left}p"
        case _:
            sign = f" {operator} " if own == 1 else operator
            text = (
                write_amount(left, lemma, own + (operator == "^"))
                + sign
                + write_amount(right, lemma, own + 1)
            )
    return f"({text})" if own < binding else text


def write_briefly(word: Word) -> str:
    """A word to be read, with exponents for long repeats: a⁸b(ab)⁵. A very long one is cut short."""
    gap = " " * any(len(symbol) > 1 for symbol in set(word))
    pieces: list[str] = []
    for repeated, times in _repeats(word):
        if len(pieces) == _MOST_RUNS:
            pieces.append(f"… ({len(word):,} symbols)")
            break
        text = gap.join(repeated)
        if times <= _LONGEST_SPELLED_RUN:
            pieces.append(gap.join([text] * times))
        else:
            pieces.append(f"{text if len(repeated) == 1 else f'({text})'}{str(times).translate(_RAISED)}")
    return gap.join(pieces) or "ε"


def _repeats(word: Word) -> Iterator[tuple[Word, int]]:
    """The word as repeats of one symbol, or of a few where that is shorter to write."""
    start = 0
    while start < len(word):
        for size in range(1, _LONGEST_REPEATED + 1):
            chunks = (word[at : at + size] for at in range(start, len(word), size))
            repeated, run = next(groupby(chunks))
            if (times := sum(1 for _ in run)) > _LONGEST_SPELLED_RUN:
                break
        else:
            repeated, times = word[start : start + 1], 1
        yield repeated, times
        start += len(repeated) * times
