"""The one reader of grammars: for the form, uploads, the API, the command line and assignment files.

Text is cleaned (characters, markup, LaTeX, quotes), loses its comments, and is laid out into rules;
only then are right sides cut into symbols, since that needs the names of all the variables.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from grader.formal.grammar import Grammar, Rule, Terminal, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.checks.size import check_outline
from grader.notation.grammars.checks.slips import check_guesses, check_spellings, check_symbols
from grader.notation.grammars.checks.versions import check_one_grammar
from grader.notation.grammars.cleaning.comments import without_comments
from grader.notation.grammars.cleaning.text import cleaned
from grader.notation.grammars.jflap import statements_in
from grader.notation.grammars.layout.alternatives import one_alternative_each
from grader.notation.grammars.layout.arrows import check_no_derivation
from grader.notation.grammars.layout.asides import check_asides
from grader.notation.grammars.layout.declarations import Declarations, declared_in
from grader.notation.grammars.layout.lines import lay_out
from grader.notation.grammars.layout.punctuation import without_end_marks
from grader.notation.grammars.layout.weak_arrows import with_proper_arrows
from grader.notation.grammars.names import canonical, is_new_start_for
from grader.notation.grammars.raw_rules import EXAMPLE, Context, Statement
from grader.notation.grammars.start import choose_start
from grader.notation.grammars.symbols.doubts import Draft, settled
from grader.notation.grammars.symbols.right_sides import read_right_side
from grader.notation.grammars.symbols.variables import (
    build_lexicon,
    check_left_sides,
    declared_variables,
    variable_named,
)
from grader.notation.grammars.writing import write_symbol
from grader.notation.jflap import jflap_structure
from grader.notation.limits import MAX_RULES, TOO_MANY_RULES, check_size
from grader.notation.markup.span import Span
from grader.notation.warnings import ReadingWarning


@dataclass(frozen=True)
class GrammarReading:
    grammar: Grammar
    lines: Mapping[Rule, int]  # Where each rule first stands in the text as it was sent.
    warnings: tuple[ReadingWarning, ...]


def read_grammar(
    text: str, alphabet: Collection[Terminal] | None = None, known_variables: Collection[Variable] = ()
) -> GrammarReading:
    """The grammar in a text or JFLAP file, or a NotationError that says where and why there is none.

    `alphabet` is the assignment's; an instructor's own grammar has none. `known_variables` are those of a
    grammar that the task shows, its start first.
    """
    check_size(text)
    context = Context(alphabet)
    if (structure := jflap_structure(text, ["grammar"])) is not None:
        rules, declarations = statements_in(structure, context), Declarations()
        if len(rules) > MAX_RULES:
            raise rules[MAX_RULES].left.error(TOO_MANY_RULES)
    else:
        rules, declarations = _rules_in(text, context)
    if len(rules) == 1 and rules[0].right.text == "∅" and not context.uses("∅"):
        rules, declarations = [], Declarations(start=rules[0].left)

    typed = _read_rules(rules, declarations, known_variables, context) if rules else {}
    grammar = Grammar(_start(typed, declarations, known_variables, context), tuple(typed))
    check_symbols(grammar, typed, {*_declared(declarations, context), *known_variables}, context)
    return GrammarReading(grammar, {rule: place.line for rule, place in typed.items()}, context.warnings)


def _rules_in(text: str, context: Context) -> tuple[list[Statement], Declarations]:
    """One statement for each alternative."""
    check_outline(text, context)
    span = with_proper_arrows(without_comments(cleaned(text, context), context), context)
    check_no_derivation(span, context)
    layout = lay_out(span, context)
    declarations = declared_in(layout.frame)
    if not layout.statements and (layout.asides or not declarations.start):
        raise _no_rules(span.strip())
    check_asides(layout, declarations, context)
    check_one_grammar(layout, context)
    statements = without_end_marks(layout.statements, layout.separators, context)
    return one_alternative_each(statements, context), declarations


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


def _read_rules(
    rules: Sequence[Statement], declarations: Declarations, known: Collection[Variable], context: Context
) -> dict[Rule, Span]:
    lexicon = build_lexicon(rules, declarations, known, context)
    check_left_sides(rules, declarations, lexicon, context)
    check_spellings(rules, context)
    check_guesses(rules, declarations.terminals, context)
    variables = {
        text: variable_named(left, context) for text, left in {r.left.text: r.left for r in rules}.items()
    }
    drafts = [
        Draft(variables[left.text], read_right_side(right, lexicon, context), right) for left, right in rules
    ]
    typed: dict[Rule, Span] = {}
    meant = settled(drafts, _declared(declarations, context), lexicon, context)
    for rule, draft in zip(meant, drafts, strict=True):
        typed.setdefault(rule, draft.typed)
    return typed


def _declared(declarations: Declarations, context: Context) -> set[Variable]:
    return {variable_named(name, context) for name in declared_variables(declarations, context)}


def _start(
    typed: Mapping[Rule, Span], declarations: Declarations, known: Collection[Variable], context: Context
) -> Variable:
    places = {rule.left: place for rule, place in reversed(list(typed.items()))}
    if declarations.start:
        start = variable_named(declarations.start, context)
        if start not in places:
            message = f"The start variable {write_symbol(start)} has no rules, so it derives nothing."
            context.warn("variable-without-rules", message, declarations.start)
        return start
    first = next(iter(typed)).left
    in_tuple = [
        context.atoms.get(part.text) or Variable(canonical(part.text)) for part in declarations.tuple_parts
    ]
    # P and R stand for the set of rules, unless the other component cannot be the start.
    named = [v for v in places if v in in_tuple and (v.name not in ("P", "R") or len(in_tuple) == 1)]
    if len(named) == 1 and named[0].name != "S" and not is_new_start_for(first.name, named[0].name):
        return named[0]
    choice = choose_start(Grammar(first, tuple(typed)), named[0] if named else next(iter(known), None))
    if choice.rival is None:
        return choice.start
    taken, rival = write_symbol(choice.start), write_symbol(choice.rival)
    if choice.is_open and context.has_alphabet:
        raise places[first].error(
            f"The start variable may be {taken}, which comes first, or {rival}. "
            f"Add a line that says which, such as: start: {rival}"
        )
    message = f"{taken} was taken as the start variable. If it is {rival}, add the line: start: {rival}"
    context.warn("start-assumed", message, places[choice.start])
    return choice.start
