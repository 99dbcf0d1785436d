"""The fewest corrections that make an automaton a right DFA, by matching its states with the minimal DFA's.

A DFA is right exactly when each reachable state can be given a class so that the start, acceptance and all
transitions agree with the minimal DFA. The search hands out classes from the start onwards, and pays one
correction for each disagreement. Alur and others (IJCAI 2013) call the result the DFA edit difference.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, State, Transition, fresh_states
from grader.formal.regular.repair.corrections import (
    Correction,
    Flag,
    Part,
    Repair,
    parts_of,
    replacing,
    states_of,
)
from grader.formal.regular.repair.target import START, Target


class _Arrow(NamedTuple):
    """A transition to write, to whichever state gets the class `goal`. With no source, it is the start."""

    source: State | None
    terminal: Terminal
    goal: int
    instead_of: Part | None = None


class _Match(NamedTuple):
    classes: dict[State, int]
    checked: int
    """How many of those states, in order, have had their acceptance and transitions checked."""
    fixes: tuple[Correction | _Arrow, ...]
    new_class: int | None = None
    """The class of the one state that may be added."""


_Row: TypeAlias = tuple[_Match, tuple[Transition, ...]]
"""A match in the middle of one state's transitions, and those that have no use yet."""


@dataclass(frozen=True)
class DfaSearch:
    target: Target
    complete: bool
    minimal: bool
    budget: Budget

    def repairs(self, answer: Automaton, most: int) -> Iterator[Repair]:
        """Yield repairs of up to `most` corrections. Raises BudgetSpentError."""
        pending = list(_openings(answer))
        while pending:
            match = pending.pop()
            self.budget.spend(8 + len(match.classes) // 4)
            if _cost(match) > most:
                continue
            if match.checked < len(match.classes):
                pending += self._check_next_state(answer, match, most)
            elif (goal := self._class_without_state(match)) is not None:
                pending += self._fill(answer, match, goal)
            elif len(repair := self._written_out(answer, match)) <= most:
                yield repair

    def _check_next_state(self, answer: Automaton, match: _Match, most: int) -> list[_Match]:
        state = list(match.classes)[match.checked]
        own_class, edges = match.classes[state], answer.leaving[state]
        match = match._replace(checked=match.checked + 1)
        if (accepts := state in answer.accepting) != (own_class in self.target.accepting):
            flag = Flag("accepting", state)
            match = _with(match, replacing(flag, None) if accepts else replacing(None, flag))
        # In a full row, relabelling comes to the same as redirecting.
        may_relabel = sorted(edge.label for edge in edges) != [(t,) for t in self.target.alphabet]
        rows = [(match, edges)]
        for terminal in self.target.alphabet:
            arrow = _Arrow(state, terminal, self.target.moves[own_class][terminal])
            rows = [longer for row in rows for longer in self._ways_to_read(arrow, row, may_relabel)]
            self.budget.spend(len(rows) * (6 + len(edges) + len(match.classes) // 16))
            rows = [
                (partial, unused)
                for partial, unused in rows
                if _cost(partial) + sum(edge.label <= (terminal,) for edge in unused) <= most
            ]
        return [_with(row, *(replacing(edge, None) for edge in unused)) for row, unused in reversed(rows)]

    def _ways_to_read(self, arrow: _Arrow, row: _Row, may_relabel: bool) -> Iterator[_Row]:
        match, unused = row
        label, is_optional = (arrow.terminal,), arrow.goal == self.target.dead and not self.complete
        for index, edge in enumerate(unused):
            if edge.label != label and (is_optional or not may_relabel):
                continue
            others = unused[:index] + unused[index + 1 :]
            if kept := self._giving(match, edge.target, arrow.goal):
                if edge.label != label:
                    kept = _with(kept, replacing(edge, edge._replace(label=label)))
                yield kept, others
            if edge.label == label and match.classes.get(edge.target) != arrow.goal:
                yield _with(match, arrow._replace(instead_of=edge)), others
        if is_optional:
            yield row
        elif all(edge.label != label for edge in unused):
            yield _with(match, arrow), unused

    def _giving(self, match: _Match, state: State, goal: int) -> _Match | None:
        """The match in which the state has this class, if there can be one."""
        if state in match.classes:
            return match if match.classes[state] == goal else None
        if self.minimal and (goal == match.new_class or goal in match.classes.values()):
            return None
        return match._replace(classes={**match.classes, state: goal})

    def _class_without_state(self, match: _Match) -> int | None:
        goals = [fix.goal for fix in match.fixes if isinstance(fix, _Arrow)]
        goals += self._row_of_new_state(match).values()
        present = {match.new_class, *match.classes.values()}
        return next((goal for goal in goals if goal not in present), None)

    def _fill(self, answer: Automaton, match: _Match, goal: int) -> Iterator[_Match]:
        """Give the class to a new state, or to one that nothing leads to so far."""
        if match.new_class is None and (self.complete or goal != self.target.dead):
            yield match._replace(new_class=goal)
        for state in answer.states:
            if state not in match.classes:
                self.budget.spend(4 + len(match.classes) // 4)
                yield match._replace(classes={**match.classes, state: goal})

    def _row_of_new_state(self, match: _Match) -> dict[Terminal, int]:
        row = {} if match.new_class is None else self.target.moves[match.new_class]
        return {terminal: goal for terminal, goal in row.items() if self.complete or goal != self.target.dead}

    def _written_out(self, answer: Automaton, match: _Match) -> Repair:
        self.budget.spend(20 + 2 * len(answer.transitions))
        having = {goal: state for state, goal in reversed(match.classes.items())}
        repair = []
        if match.new_class is not None:
            new = having[match.new_class] = next(fresh_states(answer.states, "new"))
            row = [Transition(new, (t,), having[goal]) for t, goal in self._row_of_new_state(match).items()]
            flags = [Flag("accepting", new)] * (match.new_class in self.target.accepting)
            repair.append(Correction("add-state", (), (*flags, *row), (new,)))
        for fix in match.fixes:
            if isinstance(fix, Correction):
                repair.append(fix)
            elif fix.source is None:
                repair.append(replacing(fix.instead_of, Flag("start", having[fix.goal])))
            else:
                edge = Transition(fix.source, (fix.terminal,), having[fix.goal])
                repair.append(replacing(fix.instead_of, edge))
        return (*repair, *self._removals(answer, match, repair))

    def _removals(self, answer: Automaton, match: _Match, repair: list[Correction]) -> Iterator[Correction]:
        """Remove the unreachable states that break the form."""
        removed = {part for correction in repair for part in correction.removed}
        for state in answer.states:
            if state not in match.classes and self._breaks_form(answer.leaving[state]):
                self.budget.spend(2 * len(answer.transitions))
                mentions = [part for part in parts_of(answer) if state in states_of(part)]
                left = tuple(part for part in mentions if part not in removed)
                if left or not mentions:
                    yield Correction("remove-state", left, (), (state,))

    def _breaks_form(self, row: tuple[Transition, ...]) -> bool:
        symbols = {edge.label for edge in row if len(edge.label) == 1}
        has_gap = any((terminal,) not in symbols for terminal in self.target.alphabet)
        return self.minimal or len(symbols) < len(row) or (self.complete and has_gap)


def _openings(answer: Automaton) -> Iterator[_Match]:
    """Keep one of the start states, or move the start."""
    first, *others = (Flag("start", state) for state in answer.starts)
    yield _Match({}, 0, (_Arrow(None, "", START, first), *(replacing(flag, None) for flag in others)))
    for kept in (first, *others[:8]):
        dropped = tuple(replacing(flag, None) for flag in (first, *others) if flag != kept)
        yield _Match({kept.state: START}, 0, dropped)


def _with(match: _Match, *fixes: Correction | _Arrow) -> _Match:
    return match._replace(fixes=match.fixes + fixes) if fixes else match


def _cost(match: _Match) -> int:
    return len(match.fixes) + (match.new_class is not None)
