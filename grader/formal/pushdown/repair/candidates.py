"""The single corrections that could change what a pushdown automaton does with a word.

They use the automaton's own states and stack symbols, so they tell nothing of how a reference is built.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product

from grader.formal.grammar import Terminal, Word
from grader.formal.pushdown.automata import Move, Pda, Stack
from grader.formal.pushdown.chart import BOTTOM, Column
from grader.formal.pushdown.repair.corrections import MoveCorrection, PdaCorrection, StateCorrection
from grader.formal.regular.automata import State


class Candidates:
    """`pushes` are further strings that a move might push, such as the right sides of a shown grammar."""

    def __init__(self, pda: Pda, alphabet: Sequence[Terminal], pushes: Sequence[Stack]) -> None:
        self._pda, self._alphabet, self._pushes = pda, alphabet, pushes

    def against(self, moves: Iterable[Move], ending: State | None = None) -> Iterator[PdaCorrection]:
        """Those that break up a run with these moves, which ends in this state."""
        if ending is not None and self._pda.acceptance != "empty-stack":
            yield StateCorrection("final", ending)
        moves = list(dict.fromkeys(moves))
        yield from (MoveCorrection(move, None) for move in moves)
        yield from (MoveCorrection(move, other) for move in moves for other in self._variants(move))
        yield from self._starts()

    def towards(self, word: Word, columns: Sequence[Column]) -> Iterator[PdaCorrection]:
        """Those that give the runs on a word a further move, or let one of them accept."""
        pda, places = self._pda, _places(word, columns)
        if len(columns) > len(word) and pda.acceptance != "empty-stack":
            ends = {state for state, _ in columns[-1].calls} - pda.accepting
            yield from (StateCorrection("final", state) for state in pda.states if state in ends)
        yield from self._starts()
        for move in pda.moves:
            for other in self._variants(move):
                if (other.source, other.read[:1], other.pop[:1]) in places:
                    yield MoveCorrection(move, other)
        for state, read, pop in places:
            for push in self._new_pushes(pop):
                for target in dict.fromkeys((state, *pda.states)):
                    yield MoveCorrection(None, Move(state, read, pop, push, target))

    def by_analogy(self, word: Word, columns: Sequence[Column]) -> Iterator[PdaCorrection]:
        """The new moves that do on a word what another move does, with other symbols or in another state."""
        seen: set[Move] = set()
        for (state, read, pop), model in product(_places(word, columns), self._pda.moves):
            if read and (len(model.read), len(model.pop)) == (1, len(pop)):
                renamed = dict(zip(model.read + model.pop, read + pop, strict=True))
                push = tuple(renamed.get(symbol, symbol) for symbol in model.push)
                for target in (state, model.target):
                    if (move := Move(state, read, pop, push, target)) not in seen:
                        seen.add(move)
                        yield MoveCorrection(None, move)

    def _starts(self) -> Iterator[PdaCorrection]:
        return (StateCorrection("start", state) for state in self._pda.states if state != self._pda.start)

    def _variants(self, move: Move) -> Iterator[Move]:
        """The moves that differ in one part, or in a symbol that is popped and put back."""
        source, read, pop, push, target = move
        states, symbols = self._pda.states, self._pda.stack_alphabet
        pushes = (push[::-1], *_edited(push, symbols), *self._new_pushes(pop))
        variants = [
            *(Move(source, read, pop, other, target) for other in pushes),
            *(Move(source, read, pop, push, other) for other in states),
            *(Move(source, read, other, push, target) for other in _edited(pop, symbols, longest=2)),
            *(Move(source, other, pop, push, target) for other in _edited(read, self._alphabet, longest=1)),
            *(Move(other, read, pop, push, target) for other in states),
            Move(target, read, pop, push, source),
            Move(source, read, push, pop, target),
        ]
        if push[len(push) - len(pop) :] == pop:
            above = push[: len(push) - len(pop)]
            kept: list[Stack] = [(), *((symbol,) for symbol in symbols)]
            variants += [Move(source, read, other, above + other, target) for other in kept]
        return (other for other in dict.fromkeys(variants) if other != move)

    def _new_pushes(self, pop: Stack) -> Iterable[Stack]:
        pda = self._pda
        above: list[Stack] = [(symbol,) for symbol in pda.stack_alphabet]
        above += [move.push[: -len(move.pop) or None] for move in pda.moves if move.read]
        return dict.fromkeys(((), pop, *(top + pop for top in above), *above, *self._pushes))


def _places(word: Word, columns: Sequence[Column]) -> Collection[tuple[State, Word, Stack]]:
    """The state, read and pop of each move that a run on the word could take. The furthest come first."""
    return dict.fromkeys(
        (state, read, () if top == BOTTOM or not pops else (top,))
        for at, column in reversed(list(enumerate(columns)))
        for state, top in column.calls
        if isinstance(state, str)
        for read in (word[at : at + 1], ())
        for pops in (True, False)
    )


def _edited(string: Stack, symbols: Sequence[str], longest: int | None = None) -> Iterator[Stack]:
    """The strings with one symbol deleted, replaced or, if the string is shorter than `longest`, inserted."""
    for at in range(len(string)):
        yield string[:at] + string[at + 1 :]
        yield from ((*string[:at], symbol, *string[at + 1 :]) for symbol in symbols)
    if longest is None or len(string) < longest:
        for at in range(len(string) + 1):
            yield from ((*string[:at], symbol, *string[at:]) for symbol in symbols)
