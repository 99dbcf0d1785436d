"""Reads a grammar. The form, uploads, the API, the command line and assignment files all use this."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from grader.formal.grammar import Grammar, Rule, Terminal, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.checks.size import check_rough_size
from grader.notation.grammars.checks.slips import check_symbols
from grader.notation.grammars.checks.versions import check_one_grammar
from grader.notation.grammars.cleaning.comments import without_comments
from grader.notation.grammars.cleaning.text import cleaned
from grader.notation.grammars.jflap import productions_in
from grader.notation.grammars.layout.alternatives import one_alternative_each
from grader.notation.grammars.layout.arrows import check_no_derivation
from grader.notation.grammars.layout.asides import read_asides
from grader.notation.grammars.layout.declarations import declared_in
from grader.notation.grammars.layout.lines import lay_out
from grader.notation.grammars.layout.punctuation import without_end_marks
from grader.notation.grammars.layout.weak_arrows import with_proper_arrows
from grader.notation.grammars.names import canonical, is_new_start_for
from grader.notation.grammars.raw_rules import EXAMPLE, Atoms, Declarations, RawRule
from grader.notation.grammars.start import choose_start
from grader.notation.grammars.symbols.rules import read_rules
from grader.notation.grammars.symbols.variables import declared_variables, variable_named
from grader.notation.grammars.writing import write_symbol
from grader.notation.jflap import jflap_structure
from grader.notation.limits import check_size
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import ReadingWarning, Warnings


@dataclass(frozen=True)
class GrammarReading:
    grammar: Grammar
    lines: Mapping[Rule, int]  # Where each rule first stands in the text as it was sent.
    warnings: tuple[ReadingWarning, ...]


def read_grammar(
    text: str, alphabet: Collection[Terminal] | None = None, known_variables: Collection[Variable] = ()
) -> GrammarReading:
    """Read the grammar in a text or JFLAP file, or raise a NotationError that says where and why it fails.

    `alphabet` is the assignment's, or None for an instructor's own grammar. `known_variables` are those of
    the grammar that the assignment shows, with its start variable first.
    """
    check_size(text)
    return _read(text, Alphabet.of(alphabet), known_variables, Warnings())


def _read(text: str, alphabet: Alphabet, known: Collection[Variable], warnings: Warnings) -> GrammarReading:
    rules, declarations, atoms = _raw_rules(text, alphabet, warnings)
    if len(rules) == 1 and rules[0].right.text == "∅" and not alphabet.uses("∅"):
        rules, declarations = [], Declarations(start=rules[0].left)  # S -> ∅ is the grammar with no rules.

    typed = read_rules(rules, declarations, known, alphabet, atoms, warnings) if rules else {}
    grammar = Grammar(_start(typed, declarations, known, alphabet, atoms, warnings), tuple(typed))
    named = {*declared_variables(declarations, alphabet, atoms), *known}
    check_symbols(grammar, typed, named, alphabet, atoms, warnings)
    lines = {rule: place.line for rule, place in typed.items()}
    return GrammarReading(grammar, lines, warnings.in_line_order())


def _raw_rules(
    text: str, alphabet: Alphabet, warnings: Warnings
) -> tuple[list[RawRule], Declarations, Atoms]:
    """Clean the text and lay it out. Each alternative becomes a raw rule of its own."""
    if (structure := jflap_structure(text, ["grammar"])) is not None:
        productions = productions_in(structure, alphabet)
        return productions, Declarations(start=productions[0].left), {}
    check_rough_size(text, alphabet)

    span, atoms = cleaned(text, alphabet)
    span, headings = without_comments(span, alphabet, warnings)

    span, arrow = with_proper_arrows(span, alphabet)
    check_no_derivation(span, alphabet)
    layout = lay_out(span, arrow, alphabet)
    declarations = declared_in(layout.frame)
    if not layout.rules and (layout.asides or not declarations.start):
        raise _no_rules(span.strip())
    declarations = read_asides(layout, declarations, alphabet, warnings)
    check_one_grammar(layout, headings, warnings)
    rules = without_end_marks(layout.rules, layout.separators, alphabet, atoms, warnings)
    return one_alternative_each(rules, alphabet, atoms, warnings), declarations, atoms


def _no_rules(span: Span) -> NotationError:
    if not span.text:
        return NotationError(f"There are no rules. Write one rule a line, as in {EXAMPLE}.", 1, 1)
    if re.fullmatch(r"(?i)(?:\w ?= ?)?(?:∅|\{ ?\}|(?:the language is )?empty|none)\.?", span.text):
        return span.error("There is no rule here. For a grammar that derives no word at all, write S -> ∅.")
    hint = (
        " A ? may be an arrow that was lost on saving: type -> instead."
        if re.search(r"\w *\?", span.text)
        else ""
    )
    return span.error(f"There is no rule here. A rule has a variable and an arrow, as in {EXAMPLE}.{hint}")


def _start(
    typed: Mapping[Rule, Span],
    declarations: Declarations,
    known: Collection[Variable],
    alphabet: Alphabet,
    atoms: Atoms,
    warnings: Warnings,
) -> Variable:
    """Return the declared start variable, or else the one in a 4-tuple, or else the likeliest one."""
    places = {rule.left: place for rule, place in reversed(list(typed.items()))}
    if declarations.start:
        start = variable_named(declarations.start, alphabet, atoms)
        if start not in places:
            message = f"The start variable {write_symbol(start)} has no rules, so it derives nothing."
            warnings.add("variable-without-rules", message, declarations.start)
        return start
    first = next(iter(typed)).left
    in_tuple = [atoms.get(part.text) or Variable(canonical(part.text)) for part in declarations.tuple_parts]
    # P and R stand for the set of rules, unless the other component cannot be the start.
    named = [v for v in places if v in in_tuple and (v.name not in ("P", "R") or len(in_tuple) == 1)]
    if len(named) == 1 and named[0].name != "S" and not is_new_start_for(first.name, named[0].name):
        return named[0]
    choice = choose_start(Grammar(first, tuple(typed)), named[0] if named else next(iter(known), None))
    if choice.rival is None:
        return choice.start
    taken, rival = write_symbol(choice.start), write_symbol(choice.rival)
    if choice.is_open and alphabet.is_known:
        raise places[first].error(
            f"The start variable may be {taken}, which comes first, or {rival}. "
            f"Add a line that says which, such as: start: {rival}",
            *(
                places[first].rewrite_with_line(f"{name} is the start", f"start: {name}")
                for name in (taken, rival)
            ),
        )
    message = f"{taken} was taken as the start variable. If it is {rival}, add the line: start: {rival}"
    warnings.add("start-assumed", message, places[choice.start])
    return choice.start
