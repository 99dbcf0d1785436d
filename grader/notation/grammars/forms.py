"""Reads a word against an alphabet, or a sentential form against a grammar."""

from collections.abc import Collection

from grader.formal.grammar import Grammar, SententialForm, Terminal, Variable, Word
from grader.notation.grammars.cleaning.text import cleaned
from grader.notation.grammars.symbols.doubts import undecided
from grader.notation.grammars.symbols.lexicon import CERTAIN, LIKELY, Lexicon
from grader.notation.grammars.symbols.right_sides import read_right_side
from grader.notation.grammars.writing import EPSILON, write_symbol
from grader.notation.limits import check_size
from grader.notation.markup.alphabet import Alphabet
from grader.notation.warnings import Warnings


def read_form(text: str, grammar: Grammar) -> SententialForm:
    """Read symbols of the grammar, with or without spaces. A blank text is the empty form."""
    return _read(text, grammar.terminals, grammar.variables)


def read_word(text: str, alphabet: Collection[Terminal]) -> Word:
    """Read terminals of the alphabet, with or without spaces. A blank text is the empty word."""
    check_size(text)
    # Try the text uncleaned first, since in a word a quote or a dollar may just be a terminal.
    for word in (text.split(), "".join(text.split())):
        if set(word) <= set(alphabet) - {EPSILON}:
            return tuple(word)
    return tuple(symbol for symbol in _read(text, alphabet, ()) if isinstance(symbol, str))


def _read(text: str, terminals: Collection[Terminal], variables: Collection[Variable]) -> SententialForm:
    check_size(text)
    alphabet = Alphabet.of(terminals)
    # Where < is a terminal, <S> is three symbols, unless that is how the variable is written.
    names = (
        v.name for v in variables if not alphabet.uses("<") or write_symbol(v) != v.name or "'" in v.name
    )
    span, atoms = cleaned(text, alphabet, frozenset(names))
    span = span.strip()
    lexicon = Lexicon(alphabet, atoms)
    for variable in variables:
        # Where the variable is written <a>, a bare a is the terminal.
        is_bracketed = write_symbol(variable) != variable.name
        cost = LIKELY if is_bracketed and variable.name in terminals else CERTAIN
        lexicon.add_variable(variable, cost, cost)
    lexicon.add_atoms(variables)
    form = read_right_side(span, lexicon, Warnings())
    for doubt, run in form.doubts:
        if len(lexicon.cut(run.text).symbols) > 1:
            raise undecided(doubt, run)
    known = {*terminals, *variables}
    for symbol in form.symbols:
        if symbol not in known:
            where = "a symbol of the grammar" if variables else "in the alphabet"
            raise span.error(f"{write_symbol(symbol)} is not {where}.")
    return form.symbols


def characters_of(grammar: Grammar) -> frozenset[str]:
    """The characters in the grammar's symbols. They are never taken for punctuation or markup."""
    return frozenset("".join((*grammar.terminals, *(variable.name for variable in grammar.variables))))
