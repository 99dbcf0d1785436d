"""Checking and drawing a student's derivation, for the kinds `derivation` and `ambiguity`."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.exercises.exhibits import Exhibit, TreeExhibit, TreeNode, glyph
from grader.exercises.explanations.derivations import (
    derivation_exhibit,
)
from grader.exercises.report import Finding
from grader.formal.budget import BudgetSpentError
from grader.formal.grammar import Grammar, SententialForm
from grader.formal.parsing.distance import Distances
from grader.formal.parsing.rewriting import Order, Rewrite, open_positions, outline, rewrites, steps_between
from grader.notation.answers.derivations import WrittenForm, symbols_of
from grader.notation.grammars.writing import write_rule, write_symbol

BUTTONS = ["⇒", "ε"]

_LONGEST_FORM_QUOTED = 30


class Misstep(NamedTuple):
    step: int  # The index of the form that does not follow.
    code: str
    message: str


def order_rule(order: Order) -> str:
    which = "one variable" if order == "any" else f"the {order} variable"
    return f"Begin with the start variable. Each step replaces {which} by one of its right sides."


def first_invalid(grammar: Grammar, forms: Sequence[SententialForm], order: Order) -> Misstep | None:
    """The first step that applies no rule of the grammar. `order` only affects the message."""
    if forms[0] != (grammar.start,):
        return Misstep(0, "wrong-start", f"A derivation begins with {write_symbol(grammar.start)} alone.")
    for index, (before, after) in enumerate(pairwise(forms), 1):
        if not steps_between(grammar, before, after):
            code, fault = _diagnose(grammar, before, after, order)
            return Misstep(index, code, f"{_step(index, before, after)} {fault}.")
    return None


def _diagnose(
    grammar: Grammar, before: SententialForm, after: SententialForm, order: Order
) -> tuple[str, str]:
    if not open_positions(before, "any"):
        return "step-after-word", "goes on although no variable is left"
    if steps := _steps_needed(grammar, before, after):
        return "steps-skipped", f"does the work of {steps} steps. Apply one rule at a time"
    if rewrite := _likeliest(grammar, before, after, order):
        return "no-such-rule", f"would need the rule {write_rule(rewrite.rule)}, which the grammar lacks"
    return (
        "not-one-replacement",
        "is not one replacement. All the symbols but one variable must stay as they are",
    )


def _steps_needed(grammar: Grammar, before: SententialForm, after: SententialForm) -> int | None:
    try:
        return Distances(grammar, after).steps_from(before)
    except BudgetSpentError:
        return None


def first_out_of_order(grammar: Grammar, forms: Sequence[SententialForm], order: Order) -> Misstep | None:
    """The first valid step that cannot be read as replacing the variable that `order` asks for."""
    for index, (before, after) in enumerate(pairwise(forms), 1):
        allowed = open_positions(before, order)
        if not any(step.position in allowed for step in steps_between(grammar, before, after)):
            message = f"{_step(index, before, after)} follows a rule, but not for the {order} variable."
            return Misstep(index, "out-of-order", message)
    return None


def unfinished(forms: Sequence[SententialForm]) -> Misstep | None:
    if not open_positions(forms[-1], "any"):
        return None
    return Misstep(
        len(forms),
        "unfinished",
        f"The derivation stops at {in_quotes(forms[-1])}, which still has a variable.",
    )


def _step(index: int, before: SententialForm, after: SententialForm) -> str:
    return f"Step {index}, from {in_quotes(before)} to {in_quotes(after)},"


def in_quotes(form: SententialForm) -> str:
    """Quote a form for a sentence, where a bare `a S b` would melt into the words around it."""
    symbols = [write_symbol(symbol) for symbol in form[:_LONGEST_FORM_QUOTED]] or ["ε"]
    text = ("" if all(len(symbol) == 1 for symbol in symbols) else " ").join(symbols)
    return f"“{text}”" if len(form) <= _LONGEST_FORM_QUOTED else f"“{text}…”"


def misstep_finding(misstep: Misstep, derivation: Sequence[WrittenForm], prefix: str = "") -> Finding:
    is_step = misstep.step < len(derivation)
    return Finding(
        code=misstep.code,
        level="counterexamples",
        message=prefix + misstep.message,
        lines=[derivation[misstep.step if is_step else -1].line],
        exhibits=[derivation_exhibit(symbols_of(derivation), wrong_step=misstep.step if is_step else None)],
    )


def _likeliest(
    grammar: Grammar, before: SententialForm, after: SententialForm, order: Order
) -> Rewrite | None:
    """The replacement that the student most likely meant: by a real rule and in order, if possible."""
    allowed = open_positions(before, order)
    readings = steps_between(grammar, before, after) or rewrites(before, after)
    return min(readings, key=lambda rewrite: rewrite.position not in allowed, default=None)


def drawn_tree(
    grammar: Grammar, forms: Sequence[SententialForm], order: Order, caption: str = ""
) -> tuple[list[Exhibit], list[str]]:
    """Draw the tree of the steps as written, valid or not. Warn if a step cannot be drawn."""
    if len(forms[0]) != 1:
        return [], ["A tree needs a single symbol at its root."]
    steps: list[Rewrite] = []
    warnings = []
    for before, after in pairwise(forms):
        step = _likeliest(grammar, before, after, order)
        if step is None:
            warnings.append(f"The tree stops before step {len(steps) + 1}, which is not one replacement.")
            break
        steps.append(step)
    nodes = [
        TreeNode(symbol=None if symbol is None else glyph(symbol), depth=depth)
        for symbol, depth in outline(forms[0][0], steps)
    ]
    return [TreeExhibit(caption=caption, nodes=nodes)], warnings
