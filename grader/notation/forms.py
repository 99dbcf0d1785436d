"""Words, sentential forms and single variables, read against a grammar or an alphabet."""

from collections.abc import Collection

from grader.formal.grammar import Grammar, SententialForm, Terminal, Variable, Word
from grader.notation.errors import NotationError
from grader.notation.limits import check_size
from grader.notation.stages.cleaning import cleaned
from grader.notation.stages.context import Context
from grader.notation.stages.doubts import undecided
from grader.notation.stages.lexicon import CERTAIN, LIKELY, Lexicon
from grader.notation.stages.right_sides import read_right_side
from grader.notation.stages.span import Span
from grader.notation.stages.variables import add_atoms
from grader.notation.writing import EPSILON, write_symbol


def read_form(text: str, grammar: Grammar) -> SententialForm:
    """Symbols of the grammar, with or without spaces. A blank text is the empty form."""
    return _read(text, grammar.terminals, grammar.variables)


def read_word(text: str, alphabet: Collection[Terminal]) -> Word:
    """Terminals of the alphabet, with or without spaces. A blank text is the empty word."""
    check_size(text)
    # As it stands first, since in a word a quote or a dollar may well be just a terminal.
    for word in (text.split(), "".join(text.split())):
        if set(word) <= set(alphabet) - {EPSILON}:
            return tuple(word)
    return tuple(symbol for symbol in _read(text, alphabet, ()) if isinstance(symbol, str))


def read_variable(text: str, grammar: Grammar) -> Variable:
    try:
        form = read_form(text, grammar)
    except NotationError:
        form = ()
    if len(form) != 1 or not isinstance(form[0], Variable):
        place = Span.of(text[:200]).strip()
        raise place.error(f"{place.shown} is not a variable of the grammar.")
    return form[0]


def _read(text: str, alphabet: Collection[Terminal], variables: Collection[Variable]) -> SententialForm:
    check_size(text)
    context = Context(alphabet)
    # Where < is a terminal, <S> is three symbols, unless that is how the variable is written.
    names = (v.name for v in variables if not context.uses("<") or write_symbol(v) != v.name or "'" in v.name)
    span = cleaned(text, context, frozenset(names)).strip()
    lexicon = Lexicon(context)
    for variable in variables:
        is_bracketed = (
            write_symbol(variable) != variable.name
        )  # Then a is the terminal, and <a> the variable.
        cost = LIKELY if is_bracketed and variable.name in alphabet else CERTAIN
        lexicon.add_variable(variable, cost, cost)
    add_atoms(lexicon, variables, context)
    form = read_right_side(span, lexicon, context)
    for doubt, run in form.doubts:
        if len(lexicon.cut(run.text).symbols) > 1:
            raise undecided(doubt, run)
    known = {*alphabet, *variables}
    for symbol in form.symbols:
        if symbol not in known:
            where = "a symbol of the grammar" if variables else "in the alphabet"
            raise span.error(f"{write_symbol(symbol)} is not {where}.")
    return form.symbols
