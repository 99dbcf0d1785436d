"""Phrases that tasks and reports share, for forms, conventions, words and rules."""

import re
from collections.abc import Collection, Iterable

from grader.exercises.keys import EmptyWord
from grader.formal.forms import EPSILON_FREE_FORMS, Form
from grader.formal.grammar import Rule, Symbol, Word
from grader.notation.grammars.writing import write_rule, write_symbol, write_word

# Each completes "a grammar that ...".
_QUALITIES: dict[Form, str] = {
    "cnf": "is in Chomsky normal form",
    "gnf": "is in Greibach normal form",
    "s-grammar": "is an s-grammar",
    "no-epsilon": "has no ε-rules",
    "no-unit": "has no unit rules",
    "no-useless": "has no useless variables",
    "no-left-recursion": "has no left recursion",
    "right-linear": "is right-linear",
    "left-linear": "is left-linear",
    "unambiguous": "is unambiguous",
    "no-start-on-right": "has its start variable on no right side",
    "no-long": "has no right side longer than two symbols",
    "no-mixed": "has terminals only alone on a right side",
    "no-nongenerating": "has no variables that derive no word",
    "no-unreachable": "has no unreachable variables",
    "left-factored": "is left-factored",
}

_DEFINITIONS: dict[Form, str] = {
    "cnf": "Every rule is A → B C or A → a.",
    "gnf": "Every right side is one terminal followed by nothing but variables.",
    "s-grammar": "Every right side is one terminal followed by nothing but variables, "
    "and no variable has two rules that start with the same terminal.",
    "no-epsilon": "No rule has an empty right side.",
    "no-unit": "No rule is A → B, with a single variable on the right.",
    "no-useless": "Every variable takes part in some derivation of a word from the start variable.",
    "no-left-recursion": "No variable derives a form that begins with itself, "
    "even through other or nullable variables.",
    "right-linear": "Every right side is terminals, with at most one variable at its right end.",
    "left-linear": "Every right side is terminals, with at most one variable at its left end.",
    "unambiguous": "No word has two parse trees.",
    "no-start-on-right": "The start variable is on no right side.",
    "no-long": "No right side has more than two symbols.",
    "no-mixed": "A right side of two or more symbols holds only variables.",
    "no-nongenerating": "Every variable derives some word.",
    "no-unreachable": "Every variable can be reached from the start variable.",
    "left-factored": "No two rules of a variable can begin with the same terminal, "
    "even through other variables.",
}

_CONVENTIONS: dict[EmptyWord, str] = {
    "either": "If the language contains ε, your grammar may keep it or lose it. It must not gain it.",
    "keep": "Your grammar must derive ε if the language contains it, and only then.",
    "drop": "Your grammar must not derive ε, even if the language contains it.",
}
_START_EXCEPTION = "To keep ε, the start variable may have an ε-rule, provided that it is on no right side."

_LONGEST_SPELLED = 60


def qualities(forms: Iterable[Form]) -> str:
    """Describe the forms, in words that complete "a grammar that ..."."""
    return listed([_QUALITIES[form] for form in forms])


def conventions(forms: Collection[Form], empty_word: EmptyWord) -> list[str]:
    """A sentence that defines each form, then the rules for ε.

    They do not depend on whether the language contains ε, since the student may have to find that out.
    """
    sentences = [*(_DEFINITIONS[form] for form in forms), _CONVENTIONS[empty_word]]
    if empty_word != "drop" and not EPSILON_FREE_FORMS.isdisjoint(forms):
        sentences.append(_START_EXCEPTION)
    return sentences


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def spelled(word: Word) -> str:
    """A word for a sentence, cut short if it is very long."""
    if not word:
        return "the empty word ε"
    if len(word) <= _LONGEST_SPELLED:
        return write_word(word)
    return f"{write_word(word[:20])}…{write_word(word[-20:])} ({len(word):,} symbols)"


def quoted(*symbols: Symbol, between: str = " ") -> str:
    """The symbols in backticks, which pages typeset as notation in a finding's message."""
    return in_backticks(between.join(map(write_symbol, symbols)))


def quoted_rule(rule: Rule) -> str:
    text = write_rule(rule)
    return in_backticks(text if len(text) <= 2 * _LONGEST_SPELLED else f"{text[:_LONGEST_SPELLED]}…")


def quoted_word(word: Word) -> str:
    return in_backticks(write_word(word)) if 0 < len(word) <= _LONGEST_SPELLED else spelled(word)


def in_backticks(text: str) -> str:
    """Put text in backticks. As in Markdown, text with backticks of its own gets a longer fence."""
    longest = max(map(len, re.findall("`+", text)), default=0)
    fence, gap = "`" * (longest + 1), " " * bool(longest)
    return f"{fence}{gap}{text}{gap}{fence}"
