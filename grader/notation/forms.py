"""Words, sentential forms and single variables, read against a grammar or an alphabet."""

from collections.abc import Collection

from grader.formal.grammar import Grammar, SententialForm, Terminal, Variable, Word
from grader.notation.errors import NotationError
from grader.notation.reading import split


def read_form(text: str, grammar: Grammar) -> SententialForm:
    form = split(text, [variable.name for variable in grammar.variables])
    if any(symbol not in (*grammar.variables, *grammar.terminals) for symbol in form):
        raise NotationError(f"{text} is not made of the symbols of the grammar.")
    return form


def read_word(text: str, alphabet: Collection[Terminal]) -> Word:
    word = tuple(s if isinstance(s, str) else s.name for s in split(text, ()))
    if any(terminal not in alphabet for terminal in word):
        raise NotationError(f"{text} is not made of the terminals of the alphabet.")
    return word


def read_variable(text: str, grammar: Grammar) -> Variable:
    form = read_form(text, grammar)
    if len(form) != 1 or not isinstance(form[0], Variable):
        raise NotationError(f"{text} is not a variable of the grammar.")
    return form[0]
