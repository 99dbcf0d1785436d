"""Turns raw rules into the rules of a grammar."""

import re
from collections.abc import Collection, Sequence

from grader.formal.grammar import Rule, Variable
from grader.notation.grammars.names import canonical
from grader.notation.grammars.patterns import EMPTY_NAME
from grader.notation.grammars.raw_rules import Atoms, Declarations, RawRule
from grader.notation.grammars.symbols.doubts import Draft, settled
from grader.notation.grammars.symbols.right_sides import read_right_side
from grader.notation.grammars.symbols.variables import (
    build_lexicon,
    check_left_sides,
    declared_variables,
    variable_named,
)
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings


def read_rules(
    rules: Sequence[RawRule],
    declarations: Declarations,
    known: Collection[Variable],
    alphabet: Alphabet,
    atoms: Atoms,
    warnings: Warnings,
) -> dict[Rule, Span]:
    """Return each distinct rule, with the right side where it was first typed."""
    lexicon = build_lexicon(rules, declarations, known, alphabet, atoms)
    check_left_sides(rules, declarations, lexicon)
    _check_spellings(rules, warnings)
    _check_guesses(rules, declarations.terminals, alphabet, warnings)
    variables = {
        text: variable_named(left, alphabet, atoms)
        for text, left in {r.left.text: r.left for r in rules}.items()
    }
    drafts = [
        Draft(variables[left.text], read_right_side(right, lexicon, warnings), right) for left, right in rules
    ]
    typed: dict[Rule, Span] = {}
    meant = settled(drafts, declared_variables(declarations, alphabet, atoms), lexicon, warnings)
    for rule, draft in zip(meant, drafts, strict=True):
        typed.setdefault(rule, draft.typed)
    return typed


def _check_spellings(rules: Sequence[RawRule], warnings: Warnings) -> None:
    """Warn when two spellings, such as S1 and S_1, were read as one variable."""
    first: dict[str, Span] = {}
    for left in {rule.left.text: rule.left for rule in rules}.values():
        other = first.setdefault(canonical(left.text), left)
        if ("_" in other.text) != ("_" in left.text):
            warnings.add("names-merged", f"{other.shown} and {left.shown} were read as one variable.", left)


def _check_guesses(
    rules: Sequence[RawRule], declared: Collection[str], alphabet: Alphabet, warnings: Warnings
) -> None:
    """With no alphabet, warn when a word like id was split into letters or a slash was read as a terminal."""
    if alphabet.is_known:
        return
    runs = {run: right for _, right in rules for run in right.text.split()}
    is_spaced = any(" " in right.text for _, right in rules)
    names = {*declared, *(left.text for left, _ in rules)}
    letters = {character for run in runs if not re.fullmatch("[a-z]{2,}", run) for character in run}
    for run, place in runs.items():
        is_word = re.fullmatch("[a-z]{2,}", run) and not set(run) <= {*letters, *"abcdxyz"}
        if is_spaced and is_word and run not in names and not EMPTY_NAME.fullmatch(run):
            message = f"{run} was read as {len(run)} terminals. For one terminal, write '{run}'."
            warnings.add("split-assumed", message, place)
    if "/" in letters and "/" not in names and letters.isdisjoint("+-*"):
        place = next(right for _, right in rules if "/" in right.text)
        warnings.add("read-as-terminal", "/ was read as a terminal. Put | between alternatives.", place)
