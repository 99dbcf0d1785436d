"""The stages that any typed text goes through, be it a grammar or one word."""

from grader.notation.grammars.cleaning.atoms import with_atoms
from grader.notation.grammars.cleaning.indices import with_plain_indices
from grader.notation.grammars.raw_rules import Context
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.latex import without_latex
from grader.notation.markup.markdown import without_markup
from grader.notation.markup.span import Span


def cleaned(text: str, context: Context, names: frozenset[str] = frozenset()) -> Span:
    span = plain_characters(Span.of(text), context)
    unmarked = without_markup(span, context)
    if unmarked is not span:  # An entity may stand for any character.
        span = plain_characters(unmarked, context)
    # Only the first two spaces of a run ever matter, and short runs keep every later pattern quick.
    span = without_latex(span, context).sub(r"[ \t]{3,}|[ \t]?\t[ \t]?", "  ")
    return with_atoms(with_plain_indices(span, context), context, names)
