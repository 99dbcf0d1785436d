"""One case of a set builder: a row of slots, and linear conditions on what is counted in them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from operator import and_
from typing import NamedTuple, TypeAlias

from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, has_finite_language, trim
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import NotCompiledError
from grader.formal.sets.compiling.cases import Case, Domain, EveryPrefix
from grader.formal.sets.compiling.linear import LinearCondition, Quantity, linear_options
from grader.formal.sets.compiling.word_conditions import WordConditions

_MOST_VALUES = 30
_MOST_COPIES = 4


class Block(NamedTuple):
    """`size` copies of a word of `unit`."""

    unit: Automaton
    size: Quantity


Slot: TypeAlias = Automaton | Block | s.WordVariable


@dataclass(frozen=True)
class Layout:
    slots: tuple[Slot, ...]
    conditions: tuple[LinearCondition, ...]
    domains: Mapping[str, Automaton]
    """The words that each word variable of the slots can be."""
    prefixes: tuple[EveryPrefix, ...]


def layouts_of(pattern: s.Pattern, case: Case, words: WordConditions) -> list[Layout]:
    """Lay the case out. A repeated variable that has few values gives a layout for each value."""
    conditions = [part for part in case if isinstance(part, LinearCondition)]
    slots = tuple(_slots(pattern, words, conditions, count()))
    domains = {slot.name: words.dfas.everything for slot in slots if isinstance(slot, s.WordVariable)}
    measured = (q.word.name for c in conditions for q in c.weights if not isinstance(q, s.NumberVariable))
    if not domains.keys() >= {
        *measured,
        *(part.name for part in case if not isinstance(part, LinearCondition)),
    }:
        raise NotCompiledError
    names = [slot.name for slot in slots if isinstance(slot, s.WordVariable)]
    repeated = [name for name in domains if names.count(name) > 1]
    limits = [part for part in case if isinstance(part, Domain)]
    for condition in conditions.copy():
        about = {name for quantity in condition.weights for name in quantity.variables}
        if len(about) == 1 and about <= {*repeated} and condition.is_regular:
            limits.append(Domain(about.pop(), words.counting(condition)))
            conditions.remove(condition)
    for name, dfa in limits:
        domains[name] = words.dfas.product(domains[name], dfa, and_)
    prefixes = tuple(part for part in case if isinstance(part, EveryPrefix))
    layout = Layout(slots, tuple(conditions), domains, prefixes)
    counted = {name for c in conditions for quantity in c.weights for name in quantity.variables}
    listed = {
        n: few for n in repeated if n not in counted and not prefixes and (few := few_words(domains[n]))
    }
    found = []
    for values in product(*listed.values()):
        found.append(_with_values(layout, dict(zip(listed, values, strict=True)), words))
        if len(found) > _MOST_VALUES:
            raise NotCompiledError
    return found


def _slots(
    pattern: s.Pattern, words: WordConditions, conditions: list[LinearCondition], serials: Iterator[int]
) -> Iterator[Slot]:
    """Yield the slots, and add to `conditions` an equation for the size of each block."""
    for piece in pattern.pieces:
        if isinstance(piece, s.WordVariable):
            yield piece
        elif not isinstance(piece, s.Repeat):
            yield words.dfa_of_pattern(s.Pattern((piece,)))
        elif not piece.base.variables:
            size = s.NumberVariable(f"block {next(serials)}")
            conditions += linear_options(s.Compare("=", size, piece.exponent))
            yield Block(words.dfa_of_pattern(piece.base), size)
        elif isinstance(piece.exponent, s.Constant) and 0 < piece.exponent.value <= _MOST_COPIES:
            for _ in range(piece.exponent.value):
                words.dfas.budget.spend(1_000)
                yield from _slots(piece.base, words, conditions, serials)
        else:
            raise NotCompiledError


def _with_values(layout: Layout, values: Mapping[str, Word], words: WordConditions) -> Layout:
    slots = (
        words.dfas.of_words([values[slot.name][:: -1 if slot.is_reversed else 1]])
        if isinstance(slot, s.WordVariable) and slot.name in values
        else slot
        for slot in layout.slots
    )
    return replace(layout, slots=tuple(slots))


def few_words(dfa: Automaton) -> Sequence[Word] | None:
    """List the DFA's words, unless they are many."""
    if not has_finite_language(dfa):
        return None
    useful, found = trim(dfa), list[Word]()
    pending: list[tuple[Word, str]] = [((), useful.starts[0])]
    while pending and len(found) <= _MOST_VALUES:
        word, state = pending.pop()
        if state in useful.accepting:
            found.append(word)
        pending += [(word + edge.label, edge.target) for edge in reversed(useful.leaving[state])]
    return found if len(found) <= _MOST_VALUES else None
