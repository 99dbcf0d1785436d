"""Long words on which an automaton or a grammar must go wrong, given an argument that it cannot exist."""

from collections.abc import Iterator

from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.pumping.arguments import Argument, word_at
from grader.formal.pumping.game import Game
from grader.formal.pumping.splits import every_split, likely_splits

_LARGEST_FULL_P = 6


def telling_words(game: Game, argument: Argument, budget: Budget) -> Iterator[tuple[Word, bool]]:
    """The argument's words and their pumped forms for growing p, each with whether it is in the language.

    An automaton with at most p states that accepts the word accepts one of the pumped ones too. It never ends
    but by BudgetSpentError.
    """
    p = argument.first_p
    while True:
        word = word_at(argument.word, p)
        yield word, game.contains(word, budget)
        if game.lemma == "regular" or p <= _LARGEST_FULL_P:
            splits = every_split(word, p, game.lemma, budget)
        else:
            splits = likely_splits(word, p, game.lemma, (1, 2), (), budget)
        for split in splits:
            if (count := game.way_out(split, argument.counts, p, budget)) is not None:
                yield split.pumped(count), False
        p *= 2
