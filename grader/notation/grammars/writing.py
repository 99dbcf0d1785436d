"""Writes grammars in the core syntax. Whatever is written here reads back as the same thing."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.formal.grammar import Grammar, Rule, Symbol, Terminal, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.cleaning.atoms import escaped
from grader.notation.grammars.cleaning.text import cleaned
from grader.notation.grammars.names import canonical, is_short
from grader.notation.grammars.patterns import EMPTY_NAME
from grader.notation.grammars.start import S, choose_start
from grader.notation.markup.alphabet import Alphabet

EPSILON = "ε"

_BARE_NAME = re.compile(r"[A-Z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)?'{0,3}")
# A name with one of these is escaped, as it could pair up with another on the line as quotes or markup.
# Primes and apostrophes are safe: they follow a letter or an index, where no quotation opens.
_ACTIVE_IN_NAME = re.compile(r"""["<>\\`$]|[A-Z]\^|^/|/$|(?<![\w}'])'|\*\*|_(?![\w{])""")
# So is a sign that stands alone as an index, as in T_{>}, or as the stack symbol of [p,$,q].
_LONE_SIGN = re.compile(r"(?<=_\{)[<>$](?=\})|(?<=,)\$(?=,)")


def write_grammar(grammar: Grammar) -> str:
    """Write a line for each variable that has rules, the start first, with no final line break.

    The start and the variables are declared above the rules only where a reader could mistake them.
    """
    lines = [
        f"{write_symbol(variable)} -> {' | '.join(write_form(rule.right) for rule in rules)}"
        for variable, rules in grammar.rules_of.items()
        if rules
    ]
    if not _names_are_plain(grammar):
        lines.insert(0, f"variables: {', '.join(map(write_symbol, grammar.variables))}")
    if not _start_is_plain(grammar):
        lines.insert(0, f"start: {write_symbol(grammar.start)}")
    return "\n".join(lines)


def write_rule(rule: Rule) -> str:
    return f"{write_symbol(rule.left)} -> {write_form(rule.right)}"


def write_form(form: Sequence[Symbol]) -> str:
    return " ".join(map(write_symbol, form)) or EPSILON


def write_word(word: Sequence[Terminal]) -> str:
    """Write a word for use in a sentence. It has spaces only if some terminal is longer than a character."""
    shown = [t if t != EPSILON and t.isprintable() and " " not in t else write_symbol(t) for t in word]
    return ("" if all(len(terminal) == 1 for terminal in shown) else " ").join(shown) or EPSILON


@lru_cache(maxsize=4096)
def write_symbol(symbol: Symbol) -> str:
    if isinstance(symbol, Variable):
        name = symbol.name
        if _BARE_NAME.fullmatch(name) and not EMPTY_NAME.match(name) and canonical(name) == name:
            return name
        return f"<{name}>" if _reads_back(f"<{name}>", symbol) else f"<{escaped(name)}>"
    if re.fullmatch(r"[a-z0-9+\-*()\[\]=!?]", symbol):
        return symbol
    quoted = f'"{symbol}"' if "'" in symbol else f"'{symbol}'"
    # After a primed name, a quote and a space would pass for one more prime.
    opens_with_space = symbol != " " and symbol.startswith(" ")
    return quoted if _reads_back(quoted, symbol) and not opens_with_space else f"'{escaped(symbol)}'"


def _reads_back(spelling: str, symbol: Symbol) -> bool:
    try:
        span, atoms = cleaned(f"variables: {spelling}", Alphabet.of(None))
    except NotationError:
        return False
    is_active = spelling[0] == "<" and _ACTIVE_IN_NAME.search(_LONE_SIGN.sub("", spelling[1:-1]))
    return (
        spelling.isprintable()
        and not is_active
        and atoms.get(span.text.removeprefix("variables: ")) == symbol
    )


def _start_is_plain(grammar: Grammar) -> bool:
    if not grammar.rules_of[grammar.start]:
        return False
    return all(choose_start(grammar, given).rival is None for given in (None, S))


def _names_are_plain(grammar: Grammar) -> bool:
    symbols = {*grammar.terminals, *(variable.name for variable in grammar.variables)}
    for variable, rules in grammar.rules_of.items():
        name = variable.name
        starts_with_symbol = any(name[:length] in symbols for length in range(1, len(name)))
        if rules:
            may_be_several = starts_with_symbol or "_" in name
            is_plain = is_short(name) or write_symbol(variable) != name or not may_be_several
        else:
            is_bare = is_short(name) and write_symbol(variable) == name
            is_plain = is_bare and not starts_with_symbol and name not in (*grammar.terminals, "E", "I")
        if not is_plain:
            return False
    return True
