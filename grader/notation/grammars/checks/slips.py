"""Looks for typing slips in a grammar that has been read, such as E for ε or s for S."""

import re
from collections.abc import Collection, Mapping

from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.notation.grammars.patterns import EMPTY_STAND_INS
from grader.notation.grammars.raw_rules import Atoms
from grader.notation.grammars.writing import write_symbol
from grader.notation.limits import MAX_TERMINALS, TOO_MANY_TERMINALS
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings

_BARS = {"I": "I", "O": "OR", "U": "U", "V": "V"}  # By the variable that each would be taken for.


def check_symbols(
    grammar: Grammar,
    typed: Mapping[Rule, Span],
    named: Collection[Variable],
    alphabet: Alphabet,
    atoms: Atoms,
    warnings: Warnings,
) -> None:
    """Refuse or warn about doubtful symbols. `named` are the variables that are declared or were given."""
    first_use: dict[Variable | str, Span] = {}
    for rule, place in typed.items():
        for symbol in rule.right:
            first_use.setdefault(symbol, place)
    if len(grammar.terminals) > MAX_TERMINALS:
        terminals = [symbol for symbol in first_use if isinstance(symbol, str)]
        raise first_use[terminals[MAX_TERMINALS]].error(TOO_MANY_TERMINALS)
    if alphabet.is_known:
        _check_small_letters(grammar, typed, first_use)
    for symbol, place in first_use.items():
        if isinstance(symbol, str):
            _check_terminal(symbol, place, grammar, alphabet, warnings)
        elif not grammar.rules_of[symbol]:
            if symbol not in named and alphabet.is_known:
                _check_not_a_sign(symbol, place, grammar)
                _check_not_a_terminal(symbol, place, alphabet)
            message = f"{write_symbol(symbol)} has no rules, so it derives nothing."
            warnings.add("variable-without-rules", message, place)
        elif (
            symbol.name in alphabet.symbols
            and symbol.name not in atoms.values()
            and symbol.name in place.text
        ):
            message = (
                f"{symbol.name} has rules, so it was read as a variable. The terminal is '{symbol.name}'."
            )
            warnings.add("split-assumed", message, place)


def _check_small_letters(grammar: Grammar, typed: Mapping[Rule, Span], used: Collection[Symbol]) -> None:
    """Refuse an unused rule for s where S exists. It would silently count for nothing."""
    for rule, place in typed.items():
        name = rule.left.name
        if name[0].islower() and rule.left != grammar.start and rule.left not in used:
            meant = Variable(name[0].upper() + name[1:])
            if meant in grammar.rules_of:
                raise place.error(
                    f"This rule is for {name}, which is used nowhere. If you mean {meant.name}, "
                    "write it with a capital; if not, leave the rule out."
                )


def _check_not_a_terminal(variable: Variable, place: Span, alphabet: Alphabet) -> None:
    """Refuse ID typed for the terminal id. It would be read as the variables I and D."""
    for word in re.findall(r"[A-Z]{2,}", place.text):
        if variable.name in word and word.lower() in alphabet.symbols:
            raise place.error(
                f"{word} is not in the alphabet, and {variable.name} has no rules. "
                f"Did you mean {word.lower()}?"
            )


def _check_terminal(
    terminal: str, place: Span, grammar: Grammar, alphabet: Alphabet, warnings: Warnings
) -> None:
    if alphabet.is_known and terminal not in alphabet.symbols:
        if any(Variable(character) in grammar.rules_of for character in (terminal, *terminal)):
            raise place.error(
                f"What stands in quotes is a terminal, but {write_symbol(terminal)} is not in the alphabet. "
                "Leave out the quotes around variables."
            )
        warnings.add("foreign-terminal", f"{write_symbol(terminal)} is not in the alphabet.", place)
    elif not alphabet.is_known and place.text == terminal and terminal in EMPTY_STAND_INS:
        warnings.add("read-as-terminal", f"{terminal} was read as a terminal. The empty word is ε.", place)


def _check_not_a_sign(variable: Variable, place: Span, grammar: Grammar) -> None:
    """Refuse a variable without rules that seems to be a sign: E for ε, or I, OR, U or V for a bar."""
    if variable.name not in ("E", *_BARS):
        return
    uses = [rule.right for rule in grammar.rules if variable in rule.right]
    has_empty_rule = any(not rule.right for rule in grammar.rules)
    if variable.name == "E" and not has_empty_rule and all(len(right) == 1 for right in uses):
        raise place.error(
            "E has no rules. If it is the empty word, write ε or eps; if not, give it rules.",
            place.rewrite("E is the empty word", "ε"),
        )
    has_alternatives = any(len(rules) > 1 for rules in grammar.rules_of.values())
    bar = _BARS.get(variable.name)
    # U and V are usual names too, so they count only where spaces do not part the other symbols.
    stands_out = bar not in ("U", "V") or len(uses[0]) > len(place.text.split())
    if bar and stands_out and not has_alternatives and f" {bar} " in place.text:
        raise place.error(
            f"{bar} has no rules. If it parts two alternatives, write |; if not, give it rules."
        )
