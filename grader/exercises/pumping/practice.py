"""The pumping game, move by move. Nothing is stored: each page replays the student's moves so far."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.pumping.showing import WORDING, split_exhibit
from grader.exercises.wording import counted, listed
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pumping.arguments import FIRST_P, Argument, Lemma
from grader.formal.pumping.game import Game, NoWord, Outside, TooShort
from grader.formal.pumping.splits import Split, every_split
from grader.formal.sets.syntax import SetLanguage
from grader.notation.errors import NotationError
from grader.notation.pumping.reading import read_word_in_p
from grader.notation.pumping.writing import write_briefly

LARGEST_P: dict[Lemma, int] = {"regular": 40, "context-free": 12}
MOST_MOVES = 20

_WORK = 2_000_000  # A web request pays for it.
_LIKELY_COUNTS = (2, 0, 3, 4, 5)


class Position(NamedTuple):
    """The moves so far, and what the student is asked for next. `refusal` is about their word."""

    p: int
    moves: list[WorkedStep]
    next_move: Literal["word", "count"] | None
    refusal: str = ""


def play_moves(
    language: SetLanguage, lemma: Lemma, p: int | None, word: str, counts: Sequence[int]
) -> Position:
    """Replay a game. Without a p, we choose one that is large enough for the language's numbers."""
    game, budget = Game(language, lemma), Budget(_WORK)
    p = min(max(p or max(game.scale.horizon(lemma), FIRST_P) + 1, FIRST_P), LARGEST_P[lemma])
    opening = WorkedStep(
        title=f"We choose p = {p}",
        explanation=f"We claim that the language is {lemma}, with pumping length {p}. To win, find a word "
        f"in it with at least {p} symbols that cannot be pumped, however we split it.",
    )
    if not word.strip():
        return Position(p, [opening], "word")
    try:
        chosen = _chosen_word(game, word, p, budget)
        moves = [opening, WorkedStep(title=f"You choose w = {write_briefly(chosen)}")]
        splits = list(every_split(chosen, p, lemma, budget))
        is_won = _exchange(game, splits, counts[:MOST_MOVES], moves, budget)
    except NotationError as error:
        return Position(p, [opening], "word", error.cause)
    except BudgetSpentError:
        return Position(
            p, [opening], "word", "That is too large to play here. Try a shorter word, or a smaller p."
        )
    return Position(p, moves, None if is_won or len(counts) >= MOST_MOVES else "count")


def _chosen_word(game: Game, text: str, p: int, budget: Budget) -> Word:
    word = game.word_for(Argument(read_word_in_p(text, game.language.alphabet), ()), p, budget)
    if isinstance(word, NoWord):
        raise NotationError(f"For p = {p}, an exponent is negative or a fraction.")
    if isinstance(word, TooShort):
        raise NotationError(f"This word has {counted(word.length, 'symbol')}, and it needs at least {p}.")
    if isinstance(word, Outside):
        raise NotationError(f"{write_briefly(word.word)} is not in the language. Start with a word that is.")
    return word


def _exchange(
    game: Game, splits: list[Split], counts: Sequence[int], moves: list[WorkedStep], budget: Budget
) -> bool:
    """Add our splits and the student's counts to the moves, and say whether every split is beaten."""
    words, winners = WORDING[game.lemma], []
    split = _hardest(game, splits, budget)
    moves.append(_our_move(game, split, "We split it", f"Our split keeps to {words.limits}."))
    for count in counts:
        pumped = split.pumped(count)
        budget.spend(len(pumped) + 3 * len(split.word))  # for drawing the move
        is_in = game.contains(pumped, budget)
        outcome = (
            "is still in the language. Try another i, or another word" if is_in else "is not in the language"
        )
        moves.append(
            WorkedStep(
                title=f"You pump with i = {count:,}",
                explanation=f"{words.pumped_word} {outcome}.",
                exhibits=[split_exhibit(split, game.lemma, "", [(count, is_in)])],
            )
        )
        if is_in:
            continue
        winners.append(f"i = {count:,}")
        if not (splits := _surviving(game, splits, count, budget)):
            explanation = (
                f"No split survives {listed(winners)}, so this p is not a pumping length. "
                "A proof must win for every p, so write your word in terms of p and play again."
            )
            moves.append(WorkedStep(title="You win", explanation=explanation))
            return True
        split = _hardest(game, splits, budget)
        moves.append(
            _our_move(game, split, "We split it another way", "You must beat every split, not only one.")
        )
    return False


def _our_move(game: Game, split: Split, title: str, explanation: str) -> WorkedStep:
    return WorkedStep(title=title, explanation=explanation, exhibits=[split_exhibit(split, game.lemma, "")])


def _hardest(game: Game, splits: list[Split], budget: Budget) -> Split:
    """A split that survives as many of the likely counts as we can find."""
    for count in _LIKELY_COUNTS:
        splits = _surviving(game, splits, count, budget) or splits
    return splits[0]


def _surviving(game: Game, splits: list[Split], count: int, budget: Budget) -> list[Split]:
    return [split for split in splits if game.contains(split.pumped(count), budget)]
