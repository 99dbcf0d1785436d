"""Finding a word's parse tree and derivation, and showing them."""

from collections.abc import Callable, Iterable, Sequence

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import (
    DerivationExhibit,
    Exhibit,
    TreeExhibit,
    glyphs,
)
from grader.exercises.wording import counted
from grader.formal.budget import BudgetSpentError
from grader.formal.forms import has_forms
from grader.formal.grammar import Grammar, ParseTree, SententialForm, Word
from grader.formal.parsing.cyk import leftmost_derivation, parse_tree, rightmost_derivation
from grader.formal.parsing.rewriting import Order
from grader.notation.answers.derivations import MAX_STEPS
from grader.notation.grammars.writing import write_word


def derivation_exhibit(
    forms: Iterable[SententialForm], caption: str = "", wrong_step: int | None = None
) -> DerivationExhibit:
    return DerivationExhibit(caption=caption, forms=[glyphs(form) for form in forms], wrong_step=wrong_step)


def evidence_exhibits(derive: Callable[[], Sequence[SententialForm]], caption: str = "") -> list[Exhibit]:
    """Show the derivation that `derive` finds, unless it has no step or is too long."""
    try:
        forms = derive()
    except BudgetSpentError:
        return []
    return [derivation_exhibit(forms, caption)] if len(forms) > 1 else []


def short_tree(grammar: Grammar, word: Word) -> ParseTree | None:
    """A tree of the word, if it has one that is short enough to write out."""
    try:
        tree = parse_tree(grammar, word)
    except BudgetSpentError:
        return None
    return tree if tree and is_short(tree) else None


def is_short(tree: ParseTree) -> bool:
    return sum(isinstance(node, ParseTree) for node in tree.preorder()) < MAX_STEPS // 2


def derivation_of(tree: ParseTree, order: Order) -> list[SententialForm]:
    return rightmost_derivation(tree) if order == "rightmost" else leftmost_derivation(tree)


def derivation_steps(grammar: Grammar, word: Word, order: Order) -> list[WorkedStep]:
    """Worked steps for a word's tree and derivation. Empty if they are too long to show."""
    tree = short_tree(grammar, word)
    if tree is None:
        return []
    forms = derivation_of(tree, order)
    side = "rightmost" if order == "rightmost" else "leftmost"
    explanation = (
        f"Read it off the tree, always replacing the {side} variable: {counted(len(forms) - 1, 'step')}."
    )
    if word and has_forms(grammar, ["cnf"]):
        explanation += (
            f" In Chomsky normal form a word of length n takes 2n − 1: here {len(word) - 1} to lengthen "
            f"the form and {len(word)} to write the terminals."
        )
    return [
        WorkedStep(
            title=f"A parse tree of {write_word(word)}",
            explanation="Each variable's children are one of its right sides, and the leaves spell the word.",
            exhibits=[TreeExhibit.of(tree)],
        ),
        WorkedStep(
            title=f"A {side} derivation", explanation=explanation, exhibits=[derivation_exhibit(forms)]
        ),
    ]
