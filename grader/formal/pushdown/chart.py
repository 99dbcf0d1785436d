"""All the runs of a pushdown automaton at once, as in Earley's parser (Lang, 1974).

What happens above a stack symbol does not depend on what lies below it. So it is worked out once for each
state, top symbol and position, and the work is polynomial even if the automaton loops or floods its stack.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.pushdown.automata import Move, Pda, Stack, StackSymbol
from grader.formal.regular.automata import State

BOTTOM = ""
"""Lies below the stack and is never popped, so that an empty stack has a top too."""


class Midway:
    """A point part of the way through a move."""


Control: TypeAlias = State | Midway


class SimpleMove(NamedTuple):
    """Reads and pops at most one symbol, or "" for none. The last part of a move names it as `completes`."""

    read: Terminal
    pop: StackSymbol
    push: Stack
    target: Control
    completes: Move | None


SimpleMoves: TypeAlias = Mapping[Control, Sequence[SimpleMove]]


class Call:
    """The task of popping one symbol from one state. `waiting` has the items that go on once it is done."""

    __slots__ = ("ends", "waiting")

    def __init__(self) -> None:
        self.waiting: list[Item] = []
        self.ends: dict[Control, Item] = {}
        """The items that finish it within its own column."""


Item: TypeAlias = tuple[Call, Control, Stack, "Move | tuple[Item, Item] | None"]
"""A call under way: the state it has reached, what it has still to pop, and how it got there.

That is by its first move, or by an earlier item and the finished call that this one waited for.
"""


def simple_moves(moves: Iterable[Move]) -> dict[Control, list[SimpleMove]]:
    """Split each move into parts that read and pop at most one symbol, and group them by their source."""
    leaving: dict[Control, list[SimpleMove]] = {}
    for move in moves:
        source: Control = move.source
        if len(move.read) < 2 and len(move.pop) < 2:  # The usual case, which a search meets very often.
            whole = SimpleMove("".join(move.read), "".join(move.pop), move.push, move.target, move)
            leaving.setdefault(source, []).append(whole)
            continue
        *parts, last = zip_longest(move.read, move.pop, fillvalue="")
        for part in parts:
            leaving.setdefault(source, []).append(SimpleMove(*part, (), midway := Midway(), None))
            source = midway
        leaving.setdefault(source, []).append(SimpleMove(*last, move.push, move.target, move))
    return leaving


class Column:
    """What the automaton can be doing after some prefix of its input.

    `calls` has a key for each state and top symbol that it can be in.
    """

    __slots__ = ("_budget", "_moves", "_reading", "calls")

    def __init__(self, moves: SimpleMoves, items: Iterable[Item], budget: Budget) -> None:
        self._moves, self._budget = moves, budget
        self._reading: dict[Terminal, list[Item]] = {}
        self.calls: dict[tuple[Control, StackSymbol], Call] = {}
        self._close(list(items))

    @staticmethod
    def first(pda: Pda, moves: SimpleMoves, budget: Budget) -> "Column":
        return Column(moves, [(Call(), pda.start, (*pda.stack_start, BOTTOM), None)], budget)

    def after(self, terminal: Terminal) -> "Column | None":
        """The next column, or None if no run can read the terminal."""
        items = self._reading.get(terminal)
        return Column(self._moves, items, self._budget) if items else None

    def accepting_call(self, pda: Pda) -> Call | None:
        """A call that is made in an accepting configuration, if the input ends here."""
        for (state, top), call in self.calls.items():
            if isinstance(state, str) and pda.accepts_at(state, is_empty=top == BOTTOM):
                return call
        return None

    def _close(self, queue: list[Item]) -> None:
        seen, own, paid = set(), set[Call](), 0
        for item in queue:
            if len(queue) - paid > 200:
                self._budget.spend(len(queue) - paid)
                paid = len(queue)
            if (key := item[:3]) in seen:
                continue
            seen.add(key)
            call, state, rest = key
            if not rest:
                if call in own:
                    call.ends[state] = item
                queue += [(before[0], state, before[2][1:], (before, item)) for before in call.waiting]
                continue
            paid -= len(rest) // 8  # A long push is slow to copy.
            inner = self.calls.get((state, rest[0]))
            if inner is None:
                own.add(inner := self._begin(state, rest[0], queue))
            inner.waiting.append(item)
            if inner.ends:
                queue += [(call, end, rest[1:], (item, done)) for end, done in inner.ends.items()]
        self._budget.spend(2 + len(queue) - paid)

    def _begin(self, state: Control, top: StackSymbol, queue: list[Item]) -> Call:
        call = self.calls[state, top] = Call()
        moves = self._moves.get(state, ())
        self._budget.spend(1 + len(moves) // 3)
        for read, pop, push, target, move in moves:
            if not pop or pop == top:
                items = self._reading.setdefault(read, []) if read else queue
                items.append((call, target, push if pop else (*push, top), move))
        return call
