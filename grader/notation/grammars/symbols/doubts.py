"""Decides how to cut a run such as 0S0 when both S and S0 have rules."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from grader.formal.grammar import Rule, SententialForm, Variable
from grader.notation.grammars.names import is_new_start_for
from grader.notation.grammars.symbols.lexicon import Doubt, Lexicon
from grader.notation.grammars.symbols.right_sides import RightSide
from grader.notation.markup.span import Span
from grader.notation.warnings import Warnings


class Draft(NamedTuple):
    """A rule in which every doubt was cut in favour of the longer name."""

    left: Variable
    right: RightSide
    typed: Span


def settled(
    drafts: Sequence[Draft], declared: Collection[Variable], lexicon: Lexicon, warnings: Warnings
) -> list[Rule]:
    """Decide each doubt from the rest of the grammar, and return the rules. Refuse one that stays open."""
    drafts = [
        _apart(draft, lexicon) if _names_own_parts(draft) and draft.left not in declared else draft
        for draft in drafts
    ]
    if all(draft.right.is_spaced for draft in drafts):
        return [Rule(draft.left, draft.right.symbols) for draft in drafts]
    evidence = _Evidence(drafts)
    return [Rule(draft.left, _settle(draft, evidence, lexicon, warnings)) for draft in drafts]


class _Evidence:
    def __init__(self, drafts: Sequence[Draft]) -> None:
        self.first = drafts[0].left
        self.surely_used = {
            symbol
            for d in drafts
            for symbol in set(d.right.symbols) - {doubt.taken for doubt, _ in d.right.doubts}
        }
        rights = [draft.right.symbols for draft in drafts]
        self.is_normal_form = all(map(_is_chomsky_like, rights)) or all(map(_is_greibach, rights))

    def is_new_start(self, doubt: Doubt) -> bool:
        """Whether the longer name is an added start variable such as S0, which no right side should use."""
        is_named_so = isinstance(doubt.rival, Variable) and is_new_start_for(
            doubt.taken.name, doubt.rival.name
        )
        return is_named_so and doubt.taken == self.first and doubt.taken not in self.surely_used

    def favours_long_name(self, doubt: Doubt, run: Span, draft: Draft, lexicon: Lexicon) -> bool:
        stands_alone = len(lexicon.cut(run.text).symbols) == 1
        rival_is_only_start = doubt.rival == self.first != draft.left and doubt.rival not in self.surely_used
        return stands_alone or self.is_normal_form or rival_is_only_start


def _settle(draft: Draft, evidence: _Evidence, lexicon: Lexicon, warnings: Warnings) -> SententialForm:
    symbols = draft.right.symbols
    for doubt, run in draft.right.doubts:
        name = doubt.taken.name
        if evidence.is_new_start(doubt):
            message = f"{name} on a right side was read as {name[:-1]} and then {name[-1]}, not as the start."
            parts = lexicon.cut_apart(name).symbols
            if doubt.taken in symbols:
                symbols = tuple(part for s in symbols for part in (parts if s == doubt.taken else (s,)))
        elif evidence.favours_long_name(doubt, run, draft, lexicon):
            message = (
                f"{name} was read as one variable. If you mean several symbols, put spaces between them."
            )
        else:
            raise undecided(doubt, run)
        warnings.add("split-assumed", message, run)
    return symbols


def undecided(doubt: Doubt, run: Span) -> Exception:
    rival = doubt.rival if isinstance(doubt.rival, str) else doubt.rival.name
    name = run[doubt.offset : doubt.offset + len(doubt.taken.name)]
    readings = {
        f"{name.text} is one variable": name.text,
        f"{rival} is a symbol by itself": f"{rival} {name.text[len(rival) :]}",
    }
    is_plain = name.text == doubt.taken.name and name.text.startswith(rival)
    before, after = run.text[: doubt.offset], run.text[doubt.offset + len(name.text) :]
    return run[doubt.offset :].error(
        f"{run.shown} can be read in two ways: with the variable {doubt.taken.name}, or with {rival} and "
        "what follows it. Put a space between each symbol and the next.",
        *(
            run.rewrite(label, f"{before} {new} {after}".strip())
            for label, new in readings.items()
            if is_plain
        ),
    )


def _names_own_parts(draft: Draft) -> bool:
    """Whether the rule is like AB -> AB, whose right side must mean A and then B."""
    return draft.right.symbols == (draft.left,) and bool(draft.right.doubts) and draft.left.name.isalpha()


def _apart(draft: Draft, lexicon: Lexicon) -> Draft:
    return draft._replace(right=RightSide(lexicon.cut_apart(draft.typed.text).symbols, is_spaced=False))


def _is_chomsky_like(right: SententialForm) -> bool:
    return len(right) < 2 or all(isinstance(symbol, Variable) for symbol in right)


def _is_greibach(right: SententialForm) -> bool:
    return all(isinstance(symbol, Variable) == (index > 0) for index, symbol in enumerate(right))
