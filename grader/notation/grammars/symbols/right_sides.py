"""Reads one alternative as symbols."""

import re
from typing import NamedTuple

from grader.formal.grammar import SententialForm, Symbol, Variable
from grader.notation.grammars.patterns import EMPTY_NAME, EMPTY_SIGNS, EMPTY_STAND_INS
from grader.notation.grammars.symbols.lexicon import MENTIONED, UNDEFINED, Doubt, Lexicon
from grader.notation.limits import MAX_RULE_LENGTH, RULE_TOO_LONG
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings

_ADVICE = (
    (
        "*+?()[]{}",
        "Repetition, options and grouping are not part of the notation: write out each alternative.",
    ),
    (",", "Put | between alternatives, and spaces or nothing between symbols."),
    (";.", "Put each rule on a line of its own, and write out every alternative."),
    ("'\"", "A quoted terminal needs both of its quotes, and a primed variable needs rules."),
    ("∅Øøφϕ", "Write ε for the empty word. For a variable that derives nothing, give no rule."),
    ("l\\", "Put | between alternatives, and write ε for the empty word."),
    ("^²³ⁿ", "Powers are not part of the notation: write the symbols out, or let a rule repeat them."),
    ("\ufffd", "A character was lost when the text was saved. Save it as UTF-8, or write eps for ε."),
)


class RightSide(NamedTuple):
    symbols: SententialForm
    doubts: tuple[tuple[Doubt, Span], ...] = ()  # Each with the run of characters that it is about.
    is_spaced: bool = True  # No two symbols touch.


def read_right_side(right: Span, lexicon: Lexicon, warnings: Warnings) -> RightSide:
    if _is_empty_word(right, lexicon, warnings):
        return RightSide(())
    _check_no_shorthand(right, lexicon.alphabet)
    symbols: list[Symbol] = []
    doubts: dict[object, tuple[Doubt, Span]] = {}  # The first of each kind.
    is_spaced = True
    for run in re.finditer(r"\S+", right.text):
        if len(run[0]) > MAX_RULE_LENGTH and lexicon.fewest_symbols(run[0]) > MAX_RULE_LENGTH:
            raise right.error(RULE_TOO_LONG)
        cut = lexicon.cut(run[0])
        if cut.foreign is not None:
            raise _foreign(right[run.start() : run.end()], cut.foreign, lexicon)
        symbols += cut.symbols
        if len(symbols) > MAX_RULE_LENGTH:
            raise right.error(RULE_TOO_LONG)
        if cut.doubts:
            place = right[run.start() : run.end()]
            for doubt in cut.doubts:
                doubts.setdefault((doubt.taken, doubt.rival, len(cut.symbols) == 1), (doubt, place))
        is_spaced = is_spaced and len(cut.symbols) < 2
    return RightSide(tuple(symbols), tuple(doubts.values()), is_spaced)


def _is_empty_word(right: Span, lexicon: Lexicon, warnings: Warnings) -> bool:
    text, alphabet = right.text, lexicon.alphabet
    atom = lexicon.atoms.get(text)
    if isinstance(atom, Variable):
        is_undefined = lexicon.cut(text).cost > MENTIONED
        return is_undefined and (atom.name in ("e", "ε", "λ") or bool(EMPTY_NAME.fullmatch(atom.name)))
    if atom is not None:
        return alphabet.is_known and not alphabet.spells(atom) and bool(EMPTY_NAME.fullmatch(atom))
    if EMPTY_NAME.fullmatch(text) or text == "∈":
        return lexicon.cut(text).cost > 0
    if (gloss := re.fullmatch(r"(\S{1,12}) ?\(([^()]{1,20})\)", text)) and alphabet.excludes("()"):
        # As in e(empty): one spelling of the empty word explains another.
        parts = gloss.groups()
        if all(EMPTY_NAME.fullmatch(part) or part in (*EMPTY_STAND_INS, *EMPTY_SIGNS) for part in parts):
            return not alphabet.spells(parts[0])
    if text in EMPTY_STAND_INS and alphabet.is_known and lexicon.cut(text).cost >= UNDEFINED:
        warnings.add("read-as-empty-word", f"{right.shown} was read as ε, the empty word.", right)
        return True
    return False


def _check_no_shorthand(right: Span, alphabet: Alphabet) -> None:
    """Refuse dots, unknown LaTeX commands and a stray λ. With no alphabet they would be read as terminals."""
    if right.text in ("...", "…") and not alphabet.spells(right.text):
        raise right.error("Dots cannot stand for alternatives. Write each one out.")
    if not alphabet.uses("\\") and (command := re.search(r"\\[A-Za-z]{2,}", right.text)):
        place = right[command.start() : command.end()]
        raise place.error(f"The LaTeX command {place.shown} is not known here. Write the symbol without it.")
    if not alphabet.is_known and "λ" in right.text and right.text != "λ":
        raise right[right.text.index("λ") :].error(
            "This λ may be the empty word or a terminal. "
            "Leave the empty word out, or write the terminal as 'λ'."
        )


def _foreign(run: Span, offset: int, lexicon: Lexicon) -> Exception:
    character = run[offset : offset + 1]
    within = "" if len(run.text) == 1 else f" in {run.shown}"
    advice = next((advice for signs, advice in _ADVICE if character.text in signs), None)
    word = next((word[0] for word in re.finditer(r"\w+", run.text) if offset in range(*word.span())), "")
    if meant := lexicon.nearest(word):
        advice = f"Did you mean {meant}?"
    elif advice is None:
        advice = (
            "Variables are capitals, or names that have rules; ε is the empty word; a remark goes after //."
        )
    return character.error(
        f"{character.shown}{within} is not {_in_alphabet(lexicon.alphabet)}, nor a variable. {advice}"
    )


def _in_alphabet(alphabet: Alphabet) -> str:
    if 0 < len(alphabet.symbols) <= 20:
        return f"in the alphabet {{{', '.join(sorted(alphabet.symbols))}}}"
    return "in the alphabet"
