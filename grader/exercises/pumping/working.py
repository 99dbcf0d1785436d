"""A pumping argument written out as a proof: the word, and the cases of where the pumped parts lie."""

from collections import defaultdict
from itertools import accumulate, pairwise

from grader.exercises.assignment import WorkedStep
from grader.exercises.pumping.showing import WORDING, split_exhibit
from grader.exercises.wording import counted, listed
from grader.formal.budget import Budget
from grader.formal.pumping.amounts import Amount
from grader.formal.pumping.arguments import Argument, Pattern, length_at, word_at
from grader.formal.pumping.game import Game
from grader.formal.pumping.splits import Split, every_split
from grader.notation.pumping.writing import typeset_pattern, write_amount, write_briefly

_MOST_CASES = 24


def case_split(game: Game, argument: Argument, budget: Budget) -> list[WorkedStep]:
    """The steps of an argument that holds, with examples for one p. Raises BudgetSpentError."""
    lemma, words, p = game.lemma, WORDING[game.lemma], argument.first_p + 1
    word = word_at(argument.word, p)
    cases: dict[tuple[int, ...], list[Split]] = defaultdict(list)
    for split in every_split(word, p, lemma, budget):
        cases[_blocks_touched(argument.word, p, split)].append(split)
    opening = WorkedStep(
        title="Choose the word",
        explanation=f"Suppose that the language is {lemma}, with a pumping length p ≥ {argument.first_p}. "
        f"Take w = {typeset_pattern(argument.word, game.language.alphabet)}, which is in the language and "
        f"has at least p symbols. The lemma gives w = {words.parts} with {words.limits}, such that "
        f"{words.pumped_word} is in the language for every i. For p = {p}, where w = {write_briefly(word)}, "
        f"those limits leave {counted(len(cases), 'case')}.",
    )
    steps = [
        _case(game, argument, p, blocks, cases[blocks], budget) for blocks in sorted(cases)[:_MOST_CASES]
    ]
    others = "The other cases go the same way. " * (len(cases) > _MOST_CASES)
    closing = WorkedStep(
        title="Conclude",
        explanation=f"{others}Every split can be pumped out of the language, which contradicts the lemma. "
        f"So the language is not {lemma}. We check the cases for several p, and a proof says why they hold "
        "for every p.",
    )
    return [opening, *steps, closing]


def _blocks_touched(pattern: Pattern, p: int, split: Split) -> tuple[int, ...]:
    borders = accumulate((length_at((power,), p) or 0 for power in pattern), initial=0)
    pumped = list(zip(split.cuts[::2], split.cuts[1::2], strict=True))
    return tuple(
        number
        for number, (start, end) in enumerate(pairwise(borders))
        if any(max(start, first) < min(end, last) for first, last in pumped)
    )


def _case(
    game: Game, argument: Argument, p: int, blocks: tuple[int, ...], splits: list[Split], budget: Budget
) -> WorkedStep:
    def works(count: Amount) -> bool:
        return game.survivor(splits, [count], p, budget) is None

    counts = [count for count in argument.counts if works(count)][:1] or list(argument.counts)
    choice = " or ".join(f"i = {write_amount(count, game.lemma)}" for count in counts)
    example = max(splits, key=lambda split: (sum(map(bool, split.parts[1::2])), -split.pumped_length))
    way_out = game.way_out(example, counts, p, budget)
    results = [] if way_out is None else [(way_out, False)]
    where = listed([_block_name(game, argument.word, number) for number in blocks])
    verb = "lies" if game.lemma == "regular" else "lie"
    return WorkedStep(
        title=f"{WORDING[game.lemma].pumped} {verb} {'in' if len(blocks) == 1 else 'across'} {where}",
        explanation=f"With {choice}, the word leaves the language.",
        exhibits=[split_exhibit(example, game.lemma, f"For example, with p = {p}", results)],
    )


def _block_name(game: Game, pattern: Pattern, number: int) -> str:
    name = typeset_pattern(pattern[number : number + 1], game.language.alphabet)
    return f"{name} (block {number + 1})" if pattern.count(pattern[number]) > 1 else name
