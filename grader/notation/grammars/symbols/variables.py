"""The variables that a text defines, and the lexicon with which its right sides are read."""

import re
from collections.abc import Collection, Sequence

from grader.formal.grammar import SententialForm, Variable
from grader.notation.grammars.layout.declarations import Declarations
from grader.notation.grammars.layout.lines import not_one_variable
from grader.notation.grammars.names import canonical, is_short
from grader.notation.grammars.patterns import EMPTY_NAME, EMPTY_SIGNS, NAME
from grader.notation.grammars.raw_rules import Context, Statement
from grader.notation.grammars.symbols.lexicon import CERTAIN, LIKELY, MENTIONED, UNDEFINED, Lexicon
from grader.notation.markup.span import Span


def variable_named(name: Span, context: Context) -> Variable:
    atom = context.atoms.get(name.text)
    if isinstance(atom, Variable):
        return atom
    is_lower_terminal = name.text in context.alphabet and not name.text[0].isupper()
    if atom is not None or is_lower_terminal or name.text in EMPTY_SIGNS:
        raise name.error(
            f"{name.shown} is not a variable, so it cannot have rules. "
            "Name variables with capitals, as in S -> a."
        )
    if not re.fullmatch(NAME, name.text):
        raise not_one_variable(name)
    return Variable(canonical(name.text))


def build_lexicon(
    rules: Sequence[Statement], declarations: Declarations, known: Collection[Variable], context: Context
) -> Lexicon:
    lexicon = Lexicon(context)
    rights = " ".join(right.text for _, right in rules)
    if not context.has_alphabet:
        # A digit that stands clear of any name shows that S1 may be S and 1 elsewhere.
        free_digits = "".join(re.findall(r"(?<![\w{])[0-9]+", rights))
        for terminal in sorted({*free_digits, *declarations.terminals} - {*EMPTY_SIGNS}):
            lexicon.add(terminal, (terminal,), CERTAIN)
    for variable in known:
        lexicon.add_variable(variable, MENTIONED, MENTIONED)
    names = {
        name.text: name for name in (*declared_variables(declarations, context), *(r.left for r in rules))
    }
    defined = {spelling: variable_named(name, context) for spelling, name in names.items()}
    has_subscripts = "_" in rights
    for spelling, variable in defined.items():
        is_marked = spelling in context.atoms or (spelling != variable.name and has_subscripts)
        # Only an alphabet can show that the a of <a> -> a is not a terminal.
        if spelling not in context.atoms or context.has_alphabet or variable.name[0].isupper():
            lexicon.add_variable(variable, LIKELY if spelling in context.atoms else CERTAIN, int(is_marked))
        lexicon.add(spelling, (variable,), CERTAIN)
    for name in _missing_from_series(rules, defined, context):
        lexicon.add(name, (Variable(name),), CERTAIN)
    add_atoms(lexicon, {*defined.values(), *known}, context)
    return lexicon


def _missing_from_series(rules: Sequence[Statement], defined: Collection[str], context: Context) -> list[str]:
    """Where spaces part all symbols, X10 beside X1 and X2 is a variable without rules, not X1 and 0."""
    runs = {run for _, right in rules for run in right.text.split()}
    unknown = sorted(
        run for run in runs if len(run) > 1 and run not in defined and run not in context.alphabet
    )
    has_spaces = any(" " in right.text for _, right in rules)
    if not has_spaces or not all(is_short(run) or EMPTY_NAME.fullmatch(run) for run in unknown):
        return []
    series = {name[0] for name in defined if re.fullmatch(r"[A-Z][1-9][0-9]*", name)}
    return [run for run in unknown if run[0] in series and run[1:].isdigit()]


def declared_variables(declarations: Declarations, context: Context) -> list[Span]:
    """Some books list the terminals in V too, so only what looks like a variable counts."""
    return [
        name
        for name in declarations.variables
        if name.text[0].isupper() or isinstance(context.atoms.get(name.text), Variable)
    ]


def add_atoms(lexicon: Lexicon, variables: Collection[Variable], context: Context) -> None:
    for character, symbol in context.atoms.items():
        if isinstance(symbol, Variable):
            lexicon.add(character, (symbol,), CERTAIN if symbol in variables else UNDEFINED)
        else:
            lexicon.add(character, _quoted(symbol, context), CERTAIN)


def _quoted(text: str, context: Context) -> SententialForm:
    if not context.has_alphabet or text in context.alphabet:
        return (text,)
    if context.spells(text):
        return tuple(text)
    if text.split() and context.alphabet.issuperset(text.split()):
        return tuple(text.split())
    return () if text in set(EMPTY_SIGNS) else (text,)


def check_left_sides(
    rules: Sequence[Statement], declarations: Declarations, lexicon: Lexicon, context: Context
) -> None:
    """Refuses a B -> a b typed without its space, yet lets AB -> A B and Xa -> a name helper variables."""
    declared = {name.text for name in declarations.variables}
    rights: dict[str, list[Statement]] = {}
    for rule in rules:
        if len(rule.left.text) > 1 and not is_short(rule.left.text) and rule.left.text not in declared:
            rights.setdefault(rule.left.text, []).append(rule)
    for name, own in rights.items():
        parts = lexicon.cut_apart(name)
        is_several = (
            parts.cost < UNDEFINED if context.has_alphabet else len(name) < 4 and parts.cost < UNDEFINED
        )
        is_several = is_several and any(isinstance(symbol, Variable) for symbol in parts.symbols)
        if (is_several or re.fullmatch(r"[a-z][A-Z][a-z]?", name)) and not _is_helper(name, own, context):
            raise not_one_variable(own[0].left)


def _is_helper(name: str, rules: Sequence[Statement], context: Context) -> bool:
    if not name[0].isupper() or len(rules) > 1:
        return name[-1].isdigit()
    right = rules[0].right.text.replace(" ", "")
    is_one_terminal = isinstance(context.atoms.get(right), str) or (len(right) == 1 and not right.isupper())
    return name[-1].isdigit() or (is_one_terminal and right not in EMPTY_SIGNS) or right in (name, name[1:])
