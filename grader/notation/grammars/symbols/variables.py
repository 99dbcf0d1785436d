"""Reads the names of variables, and builds the lexicon with which right sides are cut."""

import re
from collections.abc import Collection, Sequence

from grader.formal.grammar import Variable
from grader.notation.grammars.names import canonical, is_short
from grader.notation.grammars.patterns import EMPTY_NAME, EMPTY_SIGNS, NAME
from grader.notation.grammars.raw_rules import Atoms, Declarations, RawRule, not_one_variable
from grader.notation.grammars.symbols.lexicon import CERTAIN, LIKELY, MENTIONED, UNDEFINED, Lexicon
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span


def variable_named(name: Span, alphabet: Alphabet, atoms: Atoms) -> Variable:
    atom = atoms.get(name.text)
    if isinstance(atom, Variable):
        return atom
    is_lower_terminal = name.text in alphabet.symbols and not name.text[0].isupper()
    if atom is not None or is_lower_terminal or name.text in EMPTY_SIGNS:
        raise name.error(
            f"{name.shown} is not a variable, so it cannot have rules. "
            "Name variables with capitals, as in S -> a."
        )
    if not re.fullmatch(NAME, name.text):
        raise not_one_variable(name)
    return Variable(canonical(name.text))


def build_lexicon(
    rules: Sequence[RawRule],
    declarations: Declarations,
    known: Collection[Variable],
    alphabet: Alphabet,
    atoms: Atoms,
) -> Lexicon:
    lexicon = Lexicon(alphabet, atoms)
    rights = " ".join(right.text for _, right in rules)
    if not alphabet.is_known:
        # A digit that stands clear of any name shows that S1 may be S and 1 elsewhere.
        free_digits = "".join(re.findall(r"(?<![\w{])[0-9]+", rights))
        for terminal in sorted({*free_digits, *declarations.terminals} - {*EMPTY_SIGNS}):
            lexicon.add(terminal, (terminal,), CERTAIN)
    for variable in known:
        lexicon.add_variable(variable, MENTIONED, MENTIONED)
    names = {name.text: name for name in (*_declared_names(declarations, atoms), *(r.left for r in rules))}
    defined = {spelling: variable_named(name, alphabet, atoms) for spelling, name in names.items()}
    has_subscripts = "_" in rights
    for spelling, variable in defined.items():
        is_marked = spelling in atoms or (spelling != variable.name and has_subscripts)
        # Only an alphabet can show that the a of <a> -> a is not a terminal.
        if spelling not in atoms or alphabet.is_known or variable.name[0].isupper():
            lexicon.add_variable(variable, LIKELY if spelling in atoms else CERTAIN, int(is_marked))
        lexicon.add(spelling, (variable,), CERTAIN)
    for name in _missing_from_series(rules, defined, alphabet):
        lexicon.add(name, (Variable(name),), CERTAIN)
    for name in _set_apart(rules, defined, alphabet):
        lexicon.add(name, (Variable(name),), UNDEFINED)
    lexicon.add_atoms({*defined.values(), *known})
    return lexicon


def _missing_from_series(rules: Sequence[RawRule], defined: Collection[str], alphabet: Alphabet) -> list[str]:
    """Find names like X10 that have no rules, in a grammar that has X1 and X2 and spaces between symbols.

    Each is one variable. Without this it would be read as X1 and 0.
    """
    runs = {run for _, right in rules for run in right.text.split()}
    unknown = sorted(
        run for run in runs if len(run) > 1 and run not in defined and run not in alphabet.symbols
    )
    has_spaces = any(" " in right.text for _, right in rules)
    if not has_spaces or not all(is_short(run) or EMPTY_NAME.fullmatch(run) for run in unknown):
        return []
    series = {name[0] for name in defined if re.fullmatch(r"[A-Z][1-9][0-9]*", name)}
    return [run for run in unknown if run[0] in series and run[1:].isdigit()]


def _set_apart(rules: Sequence[RawRule], defined: Collection[str], alphabet: Alphabet) -> set[str]:
    """Find names like M0 without rules in a right side such as 1 M0 1, whose spaces show that M0 is meant."""
    names: set[str] = set()
    for _, right in rules:
        runs = right.text.split()
        unknown = {run for run in runs if len(run) > 1 and run not in defined and run not in alphabet.symbols}
        if len(runs) > 1 and all(map(is_short, unknown)):
            names.update(run for run in unknown if "_" not in run)
    return names


def declared_variables(declarations: Declarations, alphabet: Alphabet, atoms: Atoms) -> set[Variable]:
    return {variable_named(name, alphabet, atoms) for name in _declared_names(declarations, atoms)}


def _declared_names(declarations: Declarations, atoms: Atoms) -> list[Span]:
    """Return the declared names that look like variables. Some books list the terminals in V too."""
    return [
        name
        for name in declarations.variables
        if name.text[0].isupper() or isinstance(atoms.get(name.text), Variable)
    ]


def check_left_sides(rules: Sequence[RawRule], declarations: Declarations, lexicon: Lexicon) -> None:
    """Refuse a left side such as aB, which is two symbols. Allow helpers as in AB -> A B and Xa -> a."""
    declared = {name.text for name in declarations.variables}
    declared |= _spaced_names(rules, lexicon.alphabet)
    rights: dict[str, list[RawRule]] = {}
    for rule in rules:
        if len(rule.left.text) > 1 and not is_short(rule.left.text) and rule.left.text not in declared:
            rights.setdefault(rule.left.text, []).append(rule)
    for name, own in rights.items():
        parts = lexicon.cut_apart(name)
        is_several = parts.cost < UNDEFINED and (lexicon.alphabet.is_known or len(name) < 4)
        is_several = is_several and any(isinstance(symbol, Variable) for symbol in parts.symbols)
        if (is_several or re.fullmatch(r"[a-z][A-Z][a-z]?", name)) and not _is_helper(
            name, own, lexicon.atoms
        ):
            raise not_one_variable(own[0].left)


def _spaced_names(rules: Sequence[RawRule], alphabet: Alphabet) -> set[str]:
    """Find names like TH in a grammar that has spaces between all its symbols, as in P -> H TH."""
    lefts = {left.text for left, _ in rules}
    rights = [right.text.split() for _, right in rules]
    runs = {run for right in rights for run in right} - lefts - alphabet.symbols
    if not all(len(run) == 1 or EMPTY_NAME.fullmatch(run) for run in runs):
        return set()
    return {run for right in rights if len(right) > 1 for run in right if run in lefts and run[0].isupper()}


def _is_helper(name: str, rules: Sequence[RawRule], atoms: Atoms) -> bool:
    if not name[0].isupper() or len(rules) > 1:
        return name[-1].isdigit()
    right = rules[0].right.text.replace(" ", "")
    is_one_terminal = isinstance(atoms.get(right), str) or (len(right) == 1 and not right.isupper())
    return name[-1].isdigit() or (is_one_terminal and right not in EMPTY_SIGNS) or right in (name, name[1:])
