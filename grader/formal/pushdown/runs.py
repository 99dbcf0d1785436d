"""The run of a pushdown automaton on a word: an accepting one, or else one that gets furthest."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Move, Pda, PdaConfiguration
from grader.formal.pushdown.chart import Call, Column, Control, Item, simple_moves

_MOST_CLOSING_MOVES = 40


@dataclass(frozen=True)
class PdaRun:
    """`moves[i]` leads from `configurations[i]` to the next."""

    accepted: bool
    moves: tuple[Move, ...]
    configurations: tuple[PdaConfiguration, ...]


def columns_on(pda: Pda, word: Word, budget: Budget) -> list[Column]:
    """A column for each prefix of the word that some run reads."""
    columns = [Column.first(pda, simple_moves(pda.moves), budget)]
    for terminal in word:
        if (column := columns[-1].after(terminal)) is None:
            break
        columns.append(column)
    return columns


def accepts(pda: Pda, word: Word, budget: Budget) -> bool:
    columns = columns_on(pda, word, budget)
    return len(columns) > len(word) and columns[-1].accepting_call(pda) is not None


def best_run(pda: Pda, word: Word, budget: Budget) -> PdaRun:
    """Find an accepting run, or else one that reads as much as any, continued until it is stuck or loops."""
    columns = columns_on(pda, word, budget)
    accepting = columns[-1].accepting_call(pda) if len(columns) > len(word) else None
    moves = list(_moves_to(accepting or _furthest_call(pda, columns), budget))[::-1]
    configurations = [pda.initial(word)]
    for move in moves:
        following = configurations[-1].after(move)
        assert following is not None
        budget.spend(1 + (len(following.stack) + len(following.unread)) // 20)
        configurations.append(following)
    closing: list[Move] = []
    while not accepting and len(closing) < _MOST_CLOSING_MOVES:
        # A move is taken again only if it shrinks the stack, so that a loop is shown once.
        steps = pda.steps(configurations[-1])
        step = next((s for s in steps if s[0] not in closing or len(s[0].push) < len(s[0].pop)), None)
        if step is None:
            break
        closing.append(step[0])
        configurations.append(step[1])
    return PdaRun(accepting is not None, (*moves, *closing), tuple(configurations))


def _furthest_call(pda: Pda, columns: list[Column]) -> Call:
    """Of the calls that have read most, the first in the latest state, as states mostly come in order."""
    order: dict[Control, int] = {state: index for index, state in enumerate(pda.states)}
    latest = (
        max((key for key in column.calls if key[0] in order), key=lambda key: order[key[0]], default=None)
        for column in columns
    )
    return [column.calls[key] for column, key in zip(columns, latest, strict=True) if key][-1]


def _moves_to(call: Call, budget: Budget) -> Iterator[Move]:
    """Yield the moves that lead to a call, last first. There can be exponentially many."""
    while call.waiting:
        pending: list[Item] = [call.waiting[0]]
        while pending:
            budget.spend()
            reason = pending.pop()[3]
            if isinstance(reason, Move):
                yield reason
            elif reason:
                pending += reason
        call = call.waiting[0][0]
