"""A grammar for slots that grow in pairs, where no two pairs cross (Ginsburg's stratified linear sets).

In a^n b^m c^(n+m), the pairs are (a, c) and (b, c). A word and its mirror image are a pair too.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from grader.formal.grammar import Grammar, SententialForm
from grader.formal.regular.automata import Automaton, trim
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import DfaBuilder, NotCompiledError
from grader.formal.sets.compiling.grammars import GrammarBuilder
from grader.formal.sets.compiling.linear import LinearCondition, Quantity
from grader.formal.sets.compiling.slots import Block, Layout, Slot
from grader.formal.sets.compiling.solutions import Solutions, Vector, projected, solve_equations

_MOST_BASES = 40
_MOST_COPIES = 200


class _Pair(NamedTuple):
    first: int
    last: int


def nested_grammar(layout: Layout, dfas: DfaBuilder) -> Grammar:
    if layout.prefixes:
        raise NotCompiledError
    slots = [part for slot in layout.slots for part in _as_blocks(slot, layout, dfas)]
    sizes = [slot.size if isinstance(slot, Block) else None for slot in slots]
    builder, forms = GrammarBuilder(dfas.budget), []
    for bases, periods in _solutions(layout.conditions, sizes, dfas):
        forms += [_form(slots, base, periods, layout, builder, dfas) for base in bases]
        if len(forms) > _MOST_BASES:
            raise NotCompiledError
    return builder.grammar(*forms)


def _as_blocks(slot: Slot, layout: Layout, dfas: DfaBuilder) -> list[Slot]:
    """Turn a word variable that is counted into a block: w with #a(w) = n is b* (a b*)^n."""
    if not isinstance(slot, s.WordVariable):
        return [slot]
    copies = sum(isinstance(other, s.WordVariable) and other.name == slot.name for other in layout.slots)
    counted = list({q: None for c in layout.conditions for q in c.weights if slot.name in q.variables})
    domain = layout.domains[slot.name]
    if not counted:
        return [slot if copies > 1 else dfas.reversal(domain) if slot.is_reversed else domain]
    useful = trim(domain)
    if copies > 1 or len(counted) > 1 or len(useful.states) > 1 or not useful.accepting:
        raise NotCompiledError
    letters = [edge.label for edge in useful.transitions]
    match counted[0]:
        case s.Length() as size:
            return [Block(dfas.of_words(letters), size)]
        case s.Occurrences((_,) as letter) as size:
            filler = dfas.star(dfas.of_words([other for other in letters if other != letter]))
            unit = dfas.of_words([letter] if letter in letters else [])
            return [filler, Block(dfas.concatenation(unit, filler), size)]
    raise NotCompiledError


def _solutions(
    conditions: Sequence[LinearCondition], sizes: Sequence[Quantity | None], dfas: DfaBuilder
) -> Iterator[Solutions]:
    """Solve for the sizes of the slots. Inequalities and congruences get further unknowns as slack."""
    others = dict.fromkeys(q for condition in conditions for q in condition.weights if q not in sizes)
    unknowns = [*sizes, *others]
    slacks = [
        (index, step)
        for index, c in enumerate(conditions)
        for step in {"=": (), ">=": (-1,), "mod": (-c.modulus,)}[c.relation]
    ]
    for remainders in product(*(c.remainders if c.modulus else (0,) for c in conditions)):
        rows = []
        for index, (condition, remainder) in enumerate(zip(conditions, remainders, strict=True)):
            row = [condition.weights.get(q, 0) if q else 0 for q in unknowns] + [
                condition.constant - remainder
            ]
            if condition.modulus:  # With no negative coefficient, the quotient is a natural number.
                row = [value % condition.modulus for value in row]
            rows.append((*row[:-1], *(step * (owner == index) for owner, step in slacks), row[-1]))
        found = solve_equations(rows, len(unknowns) + len(slacks), dfas.budget)
        bases, periods = projected(found, len(sizes), dfas.budget)
        yield Solutions(
            bases, [p for p in periods if any(n and size for n, size in zip(p, sizes, strict=True))]
        )


def _form(
    slots: Sequence[Slot],
    base: Vector,
    periods: Sequence[Vector],
    layout: Layout,
    builder: GrammarBuilder,
    dfas: DfaBuilder,
) -> SententialForm:
    """Read the slots from left to right, with a stack of the pairs that are open."""
    growth = _pairs(slots, periods)

    def copies(index: int, number: int) -> SententialForm:
        slot = slots[index]
        if number > _MOST_COPIES:
            raise NotCompiledError
        return builder.form_of(slot.unit) * number if isinstance(slot, Block) else ()

    def closed(pair: _Pair, inner: SententialForm) -> SententialForm:
        if isinstance(slot := slots[pair.first], s.WordVariable):
            domain = layout.domains[slot.name]
            return (
                builder.around(
                    dfas.reversal(domain) if slot.is_reversed else domain, inner, is_mirrored=True
                ),
            )
        variable = builder.variable(inner)
        for period in growth[pair]:
            after = copies(pair.last, period[pair.last]) if pair.last != pair.first else ()
            builder.add(variable, (*copies(pair.first, period[pair.first]), variable, *after))
        return (variable,)

    open_pairs: list[_Pair] = []
    forms: list[SententialForm] = [()]
    for index, slot in enumerate(slots):
        for pair in sorted((p for p in growth if p.first < p.last == index), reverse=True):
            if open_pairs.pop() != pair:
                raise NotCompiledError
            inner = forms.pop()
            forms[-1] += closed(pair, inner)
        own = builder.form_of(slot) if isinstance(slot, Automaton) else copies(index, base[index])
        forms[-1] += closed(_Pair(index, index), own) if (index, index) in growth else own
        for pair in sorted((p for p in growth if index == p.first < p.last), reverse=True):
            open_pairs.append(pair)
            forms.append(())
    return forms[0]


def _pairs(slots: Sequence[Slot], periods: Sequence[Vector]) -> dict[_Pair, list[Vector]]:
    growth: dict[_Pair, list[Vector]] = {}
    for period in periods:
        places = [index for index, number in enumerate(period) if number]
        if len(places) > 2:
            raise NotCompiledError
        growth.setdefault(_Pair(places[0], places[-1]), []).append(period)
    variables = {index: slot for index, slot in enumerate(slots) if isinstance(slot, s.WordVariable)}
    for variable in variables.values():
        places = [index for index, other in variables.items() if other.name == variable.name]
        if len(places) != 2 or variables[places[0]] == variables[places[1]]:
            raise NotCompiledError
        growth[_Pair(*places)] = []
    return growth
