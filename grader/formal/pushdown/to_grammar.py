"""The grammar of a pushdown automaton, by the triple construction of Hopcroft and Ullman.

The variable [p, X, q] derives the words that take the automaton from p to q and pop X. Only those that take
part in an accepting run are made. A longer string in place of X keeps a long push from multiplying the rules.
"""

from collections.abc import Iterator
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.pushdown.automata import Pda, Stack
from grader.formal.pushdown.chart import BOTTOM, Column, Control, Midway, SimpleMove, simple_moves

_Triple: TypeAlias = tuple[Control, Stack, Control]

# The state that is entered on accepting, and empties the stack.
_END: Control = Midway()
_FLOOR = "⊥"


def grammar_of(pda: Pda, budget: Budget) -> Grammar:
    """Return a grammar for the automaton's language, with no useless variables."""
    return _Construction(pda, budget).grammar()


class _Construction:
    def __init__(self, pda: Pda, budget: Budget) -> None:
        self._pda, self._budget = pda, budget
        self._moves = simple_moves(pda.moves)
        silent = {state: [move._replace(read="") for move in moves] for state, moves in self._moves.items()}
        self._calls = Column.first(pda, silent, budget).calls
        self._ends: dict[tuple[Control, Stack], dict[Control, None]] = {}
        self._variables: dict[_Triple, Variable] = {}
        self._names: set[str] = set()
        self._between: dict[Control, str] = {}
        self._pending: list[_Triple] = []
        self._accepting = self._calls_that_accept()

    def grammar(self) -> Grammar:
        whole = self._pda.start, (*self._pda.stack_start, BOTTOM), _END
        start, rules = self._variable(whole), []
        for triple in self._pending:
            for right in self._right_sides(*triple):
                self._budget.spend(4 + len(triple[1]) // 4)
                rules.append(Rule(self._variables[triple], right))
        return Grammar(start, tuple(rules))

    def _right_sides(self, source: Control, stack: Stack, target: Control) -> Iterator[SententialForm]:
        top = stack[0]
        if len(stack) > 1:
            for middle in self._ends_of(source, stack[:1]):
                self._budget.spend()
                if target in self._ends_of(middle, stack[1:]):
                    yield *self._form(source, stack[:1], middle), *self._form(middle, stack[1:], target)
            return
        if target == _END and self._accepts_at(source, top):
            yield ()
        for move, push in self._moves_at(source, top):
            if target in self._ends_of(move.target, push):
                yield *([move.read] if move.read else []), *self._form(move.target, push, target)

    def _moves_at(self, state: Control, top: str) -> Iterator[tuple[SimpleMove, Stack]]:
        """Yield the moves that apply, each with what it puts in the place of the top symbol."""
        moves = self._moves.get(state, ())
        self._budget.spend(1 + len(moves))
        for move in moves:
            if not move.pop or move.pop == top:
                yield move, move.push if move.pop else (*move.push, top)

    def _accepts_at(self, state: Control, top: str) -> bool:
        return isinstance(state, str) and self._pda.accepts_at(state, is_empty=top == BOTTOM)

    def _calls_that_accept(self) -> set[tuple[Control, str]]:
        """The states and top symbols from which the automaton can accept without looking deeper."""
        keys = {call: key for key, call in self._calls.items()}
        found = [call for call, key in keys.items() if self._accepts_at(*key)]
        seen = set(found)
        for call in found:
            for caller, *_ in call.waiting:
                if caller in keys and caller not in seen:
                    seen.add(caller)
                    found.append(caller)
        return {keys[call] for call in found}

    def _ends_of(self, source: Control, stack: Stack) -> dict[Control, None]:
        """The states in which the automaton can be once it has popped the string, in a fixed order."""
        if not stack or source == _END:
            return {source: None}
        if (ends := self._ends.get((source, stack))) is None:
            ends = self._ends[source, stack] = {}
            accepted = [_END] if (source, stack[0]) in self._accepting else []
            for middle in (*self._calls[source, stack[0]].ends, *accepted):
                ends.update(further := self._ends_of(middle, stack[1:]))
                self._budget.spend(1 + (len(further) + len(stack)) // 4)
        return ends

    def _form(self, source: Control, stack: Stack, target: Control) -> SententialForm:
        return (self._variable((source, stack, target)),) if stack and source != _END else ()

    def _variable(self, triple: _Triple) -> Variable:
        if triple not in self._variables:
            source, stack, target = triple
            name = f"[{self._name(source)},{''.join(s or _FLOOR for s in stack)},{self._name(target)}]"
            if name in self._names:  # Names of states and symbols can run together.
                name += str(len(self._names))
            self._names.add(name)
            self._variables[triple] = Variable(name)
            self._pending.append(triple)
        return self._variables[triple]

    def _name(self, state: Control) -> str:
        if isinstance(state, str):
            return state
        return "✓" if state == _END else self._between.setdefault(state, f"m{len(self._between) + 1}")
