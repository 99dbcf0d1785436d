"""An automaton that reads the slots and keeps the sums. One sum that has no bound makes it a grammar."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from grader.formal.grammar import Grammar, Variable, Word
from grader.formal.regular.automata import Automaton, Transition, trim
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import DfaBuilder, NotCompiledError
from grader.formal.sets.compiling.grammars import GrammarBuilder
from grader.formal.sets.compiling.linear import LinearCondition, Quantity
from grader.formal.sets.compiling.slots import Block, Layout, few_words

_EDGE_COST = 30
_MOST_STEPS = 12
_MOST_COUNTER_STATES = 24


class _Edge(NamedTuple):
    source: int
    label: Word
    target: int
    counts: tuple[Quantity, ...] = ()
    """The quantities that grow by one."""
    weight: int = 0
    """What it adds to the counter."""


class _Machine(NamedTuple):
    """Its start state is 0."""

    edges: Sequence[_Edge]
    ends: Sequence[int]


def dfa_of_layout(layout: Layout, dfas: DfaBuilder) -> Automaton:
    conditions = _on_slots(layout)
    if layout.prefixes or not all(condition.is_regular for condition in conditions):
        raise NotCompiledError
    edges, ends = _checking(_reader(layout, dfas), conditions, dfas)
    transitions = (Transition(str(edge.source), edge.label, str(edge.target)) for edge in edges)
    return dfas.minimal(Automaton.of(["0"], map(str, ends), transitions))


def counter_grammar(layout: Layout, dfas: DfaBuilder) -> Grammar:
    conditions = _on_slots(layout)
    unbounded = [condition for condition in conditions if not condition.is_regular]
    if layout.prefixes:
        floor = layout.prefixes[0].condition
        negated = replace(floor, weights={q: -w for q, w in floor.weights.items()}, constant=-floor.constant)
        balanced = [[replace(form, relation="=")] for form in (floor, negated)]
        if len(layout.prefixes) > 1 or floor.constant < 0 or (unbounded and unbounded not in balanced):
            raise NotCompiledError
        if len(layout.slots) > 1 or getattr(layout.slots[0], "is_reversed", False):
            raise NotCompiledError
        unbounded = balanced[0] if unbounded else [floor]
    if len(unbounded) != 1:
        raise NotCompiledError
    _check_countable(unbounded)
    machine = _checking(_reader(layout, dfas), [c for c in conditions if c.is_regular], dfas)
    return _balanced_paths(_in_unit_steps(machine, unbounded[0]), dfas, stays_positive=bool(layout.prefixes))


def _on_slots(layout: Layout) -> list[LinearCondition]:
    """Eliminate the number variables, which leaves conditions on the sizes of the slots."""
    sizes = {slot.size for slot in layout.slots if isinstance(slot, Block)}
    conditions = list(layout.conditions)
    variables = [
        q for c in conditions for q in c.weights if isinstance(q, s.NumberVariable) and q not in sizes
    ]
    for variable in dict.fromkeys(variables):
        equations = [c for c in conditions if c.relation == "=" and variable in c.weights]
        if not equations:
            raise NotCompiledError
        equation = min(equations, key=lambda c: (len(c.weights), abs(c.weights[variable])))
        rest = {quantity: weight for quantity, weight in equation.weights.items() if quantity != variable}
        is_whole = LinearCondition(rest, equation.constant, "mod", abs(equation.weights[variable]), (0,))
        is_natural = LinearCondition({variable: 1}, 0, ">=")
        conditions = [
            c.without(variable, equation) for c in (*conditions, is_natural, is_whole) if c is not equation
        ]
    return [c for c in conditions if not _always_holds(c)]


def _always_holds(condition: LinearCondition) -> bool:
    if condition.relation == ">=":
        return min((condition.constant, *condition.weights.values())) >= 0
    return condition.holds_at(0) and (not condition.weights or condition.modulus == 1)


def _check_countable(conditions: Sequence[LinearCondition]) -> None:
    for quantity in (quantity for condition in conditions for quantity in condition.weights):
        if isinstance(quantity, s.Numeral) or (isinstance(quantity, s.Occurrences) and quantity.factor[1:]):
            raise NotCompiledError


def _reader(layout: Layout, dfas: DfaBuilder) -> _Machine:
    """Build the automaton that reads the slots one after another."""
    names = [slot.name for slot in layout.slots if isinstance(slot, s.WordVariable)]
    if len(set(names)) < len(names):
        raise NotCompiledError
    edges, ends, fresh = list[_Edge](), [0], count(1)

    def copy(dfa: Automaton, start: int, variable: s.Pattern | None = None) -> list[int]:
        useful = trim(dfa)
        number = {state: start if state in useful.starts else next(fresh) for state in useful.states}
        for source, label, target in useful.transitions:
            counts = (s.Length(variable), s.Occurrences(label, variable)) if variable else ()
            edges.append(_Edge(number[source], label, number[target], counts))
        return [number[state] for state in sorted(useful.accepting)]

    for index, slot in enumerate(layout.slots):
        start = next(fresh) if index else 0
        edges += [_Edge(end, (), start) for end in ends if index]
        if isinstance(slot, s.WordVariable):
            domain = layout.domains[slot.name]
            variable = s.Pattern((s.WordVariable(slot.name),))
            ends = copy(dfas.reversal(domain) if slot.is_reversed else domain, start, variable)
        elif isinstance(slot, Block):
            ends = [start]
            if (words := few_words(slot.unit)) is not None:
                edges += [_Edge(start, word, start, (slot.size,)) for word in words]
            else:
                edges.append(_Edge(start, (), inside := next(fresh), (slot.size,)))
                edges.extend([_Edge(end, (), start) for end in copy(slot.unit, inside)])
        else:
            ends = copy(slot, start)
    return _Machine(edges, ends)


def _gain(weights: Mapping[Quantity, int], edge: _Edge) -> int:
    return sum(weights.get(quantity, 0) for quantity in edge.counts)


def _checking(machine: _Machine, conditions: Sequence[LinearCondition], dfas: DfaBuilder) -> _Machine:
    """Add the sum of each regular condition to the states."""
    _check_countable(conditions)
    leaving: dict[int, list[tuple[_Edge, list[int]]]] = {}
    for edge in machine.edges:
        leaving.setdefault(edge.source, []).append((edge, [_gain(c.weights, edge) for c in conditions]))
    found = [(0, (0,) * len(conditions))]
    numbers, edges = {found[0]: 0}, []
    for state, sums in found:
        for edge, gains in leaving.get(state, ()):
            dfas.budget.spend(_EDGE_COST + 5 * len(conditions))
            after = tuple(c.reduced(a + b) for c, a, b in zip(conditions, sums, gains, strict=True))
            if numbers.setdefault((edge.target, after), len(found)) == len(found):
                found.append((edge.target, after))
            edges.append(edge._replace(source=numbers[state, sums], target=numbers[edge.target, after]))
    is_met = [
        state in machine.ends and all(map(LinearCondition.holds_at, conditions, sums))
        for state, sums in found
    ]
    return _without_dead_ends(_Machine(edges, [number for number, met in enumerate(is_met) if met]))


def _without_dead_ends(machine: _Machine) -> _Machine:
    sources: dict[int, list[int]] = {}
    for edge in machine.edges:
        sources.setdefault(edge.target, []).append(edge.source)
    alive, pending = set(machine.ends), list(machine.ends)
    for state in pending:
        pending += (found := set(sources.get(state, ())) - alive)
        alive |= found
    return _Machine([edge for edge in machine.edges if edge.target in alive], machine.ends)


def _in_unit_steps(machine: _Machine, condition: LinearCondition) -> _Machine:
    """Return a machine whose edges weigh -1, 0 or 1, and whose paths of weight 0 meet the condition."""
    shift = int(condition.constant != 0)  # Makes room for a new start state.
    ends = [end + shift for end in machine.ends]
    weighted = [
        _Edge(edge.source + shift, edge.label, edge.target + shift, weight=_gain(condition.weights, edge))
        for edge in machine.edges
    ] + [_Edge(0, (), 1, weight=condition.constant)] * shift
    fresh = count(2 + max((max(edge.source, edge.target) for edge in weighted), default=0))
    if condition.relation == ">=":  # A surplus is thrown away at the end.
        drain = next(fresh)
        weighted += [*(_Edge(end, (), drain) for end in ends), _Edge(drain, (), drain, weight=-1)]
        ends = [drain]
    edges = []
    for source, label, target, _, weight in weighted:
        if abs(weight) > _MOST_STEPS:
            raise NotCompiledError
        stops = [source, *(next(fresh) for _ in range(abs(weight) - 1)), target]
        for index in range(len(stops) - 1):
            edges.append(
                _Edge(stops[index], () if index else label, stops[index + 1], (), (weight > 0) - (weight < 0))
            )
    return _Machine(edges, ends)


def _balanced_paths(machine: _Machine, dfas: DfaBuilder, *, stays_positive: bool) -> Grammar:
    """A variable for each pair of states derives the paths of weight 0 between them.

    Such a path starts with an edge of weight 0, or with an edge that a later one of opposite weight undoes.
    """
    if len({edge.source for edge in machine.edges}) > _MOST_COUNTER_STATES:
        raise NotCompiledError
    builder, names, pending = GrammarBuilder(dfas.budget), dict[tuple[int, int], Variable](), []

    def between(source: int, target: int) -> Variable:
        if (source, target) not in names:
            names[source, target] = builder.variable(*[()] * (source == target))
            pending.append((source, target))
        return names[source, target]

    starts = [(between(0, end),) for end in machine.ends]
    for source, target in pending:
        for first in (edge for edge in machine.edges if edge.source == source):
            if not first.weight:
                builder.add(names[source, target], (*first.label, between(first.target, target)))
            elif first.weight > 0 or not stays_positive:
                for last in (edge for edge in machine.edges if edge.weight == -first.weight):
                    inner, rest = between(first.target, last.source), between(last.target, target)
                    builder.add(names[source, target], (*first.label, inner, *last.label, rest))
    return builder.grammar(*starts)
