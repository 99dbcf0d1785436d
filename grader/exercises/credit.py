"""Partial credit: the one place where what is wrong with an answer becomes a score and its reason.

A marker counts mistakes, so a kind looks for the fewest corrections that make the answer right. The other
rules are for answers with no such repair. All figures are whole percent, so that a student can work the score
out from the sentence. docs/feedback.md explains the rules to instructors.
"""

from math import floor
from typing import Literal, NamedTuple

Strictness = Literal["lenient", "standard", "strict"]

MARKING_VERSION = 2
"""Raise it when the same answer would get another score, so that staff are offered a regrade."""

MOST_FOR_INCORRECT = 90
MOST_FOR_UNFINISHED_FORM = 80
MOST_WITHOUT_REPAIR = 25
MOST_FOR_GUESS = 10

# Why an answer is marked on its words.
NO_REPAIR = "We found no short repair"
REPAIR_DOES_THE_WORK = "Corrections would have to do much of the work"
ONLY_LISTS_WORDS = "This answer has only finitely many words of an infinite language"

# A correction costs this much, divided by the answer's size, within the two bounds.
_COST_TIMES_SIZE, _LEAST_COST, _MOST_COST = 120, 6, 40
_COST_FACTORS: dict[Strictness, float] = {"lenient": 2 / 3, "standard": 1, "strict": 3 / 2}
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight")


class Credit(NamedTuple):
    """The reason tells how many mistakes there are, but never where."""

    percent: int
    reason: str

    @property
    def score(self) -> float:
        return self.percent / 100


class SampleMark(NamedTuple):
    """What a sort of wrong answer, such as "One slip", earns on an assignment."""

    answer: str
    credit: Credit


def most_corrections(size: int) -> int:
    """How many corrections are worth looking for in an answer of so many rules, transitions or nodes."""
    return min(max(3, size // 3), len(_NUMBERS) - 1)


def is_mostly_corrections(count: int, size: int) -> bool:
    """Whether so many corrections write most of an answer. Then they are no repair, and earn nothing."""
    return 2 * count > size


def sizing(needed: int, usual: int) -> int:
    """The size that prices a correction, so that padding an answer makes none cheaper.

    `needed` counts the corrected answer's parts that do some work, and `usual` those of a model answer.
    """
    return min(needed, max(usual, 6))


def for_corrections(count: int, size: int, strictness: Strictness, form_done: int = 100) -> Credit:
    """For an answer that `count` corrections mend. With `form_done` below 100, only its language."""
    standard_cost = min(max(_COST_TIMES_SIZE / size, _LEAST_COST), _MOST_COST)
    cost = _rounded(standard_cost * _COST_FACTORS[strictness])
    corrections = f"{_NUMBERS[count]} correction{'s' * (count > 1)}"
    if form_done == 100:
        percent, sum_ = _less(MOST_FOR_INCORRECT, count, cost)
        return Credit(percent, f"{corrections} would make this right: {_equation(sum_, percent)}.")
    left, sum_ = _less(MOST_FOR_UNFINISHED_FORM, count, cost)
    percent = _rounded(left * form_done / 100)
    return Credit(
        percent,
        f"{corrections} would give this the right language, and {form_done}% of the work on the form is "
        f"done: {_equation(f'({sum_}) × {form_done}%', percent)}.",
    )


def for_form(form_done: int) -> Credit:
    """For the right language in the wrong form."""
    percent = _rounded(MOST_FOR_UNFINISHED_FORM * form_done / 100)
    return Credit(
        percent,
        f"The language is right, and {form_done}% of the work on the form is done: "
        f"{form_done}% × {MOST_FOR_UNFINISHED_FORM}% = {percent}%.",
    )


def for_agreement(inside: float, outside: float, form_done: int = 100, *, why: str = NO_REPAIR) -> Credit:
    """For an answer far from right, from the shares of short words inside and outside that it gets right.

    Taking every word, or none, or any random half, gets shares that add up to 100%, and so earns nothing.
    """
    words, others = whole_percent(inside), whole_percent(outside)
    percent = _rounded(max(0, words + others - 100) * MOST_WITHOUT_REPAIR * form_done / 10_000)
    facts = f"{words}% of the short words in the language and {others}% of those outside it are right"
    opening = f"{why}, so this is marked on its words"
    if words + others <= 100:
        return Credit(0, f"{opening}: {facts}, which is no better than a guess and earns 0%.")
    product = f"({words}% + {others}% − 100%) × {MOST_WITHOUT_REPAIR}%"
    if form_done < 100:
        facts, product = f"{facts}, {form_done}% of the work on the form is done", f"{product} × {form_done}%"
    return Credit(percent, f"{opening}: {facts}, and {product} = {percent}%.")


def for_outputs(right: float, by_guessing: float) -> Credit:
    """For a function far from right, from the shares of right outputs: its own, and a trivial machine's."""
    share, baseline = whole_percent(right), whole_percent(by_guessing)
    opening = f"{NO_REPAIR}, so this is marked on its outputs: {share}% of those on short inputs are right"
    if share <= baseline:
        return Credit(0, f"{opening}, which is no better than a guess and earns 0%.")
    percent = _rounded((share - baseline) * MOST_WITHOUT_REPAIR / 100)
    product = f"({share}% − {baseline}%) × {MOST_WITHOUT_REPAIR}%"
    return Credit(percent, f"{opening}, a guess gets {baseline}%, and {product} = {percent}%.")


def for_guess(what_it_does: str) -> Credit:
    """For an answer that takes no understanding. `what_it_does` completes "This answer ..."."""
    return Credit(0, f"This answer {what_it_does}, which earns 0%.")


def for_word_list(agreement: Credit) -> Credit:
    """For finitely many words where the language is infinite."""
    if agreement.percent <= MOST_FOR_GUESS:
        return agreement
    return Credit(MOST_FOR_GUESS, f"{ONLY_LISTS_WORDS}, which earns {MOST_FOR_GUESS}%.")


def for_errors(count: int, parts: int, facts: str, strictness: Strictness) -> Credit:
    """For an answer in equal parts, such as cells, where each error costs one part's share.

    `facts` opens the sentence: "3 of the 10 cells have an error of their own".
    """
    cost = max(1, _rounded(100 / parts * _COST_FACTORS[strictness]))
    percent, sum_ = _less(100, count, cost)
    return capped(percent, f"{facts}: {_equation(sum_, percent)}")


def held_to(credit: Credit, most: int, of: str) -> Credit:
    """Lower a credit to a further cap. `of` names what earns no more."""
    return capped(credit.percent, credit.reason.removesuffix("."), most, of)


def for_sorting(count: int, by_guessing: int, errors: str, strictness: Strictness) -> Credit:
    """For choices between in and out, many of which a guess gets right. It makes `by_guessing` errors.

    `errors` completes "Your answer has ...".
    """
    if count >= by_guessing:
        return for_guess(f"has {errors} and so is no better than a guess")
    facts = f"Your answer has {errors}, where a guess would have about {by_guessing}"
    return for_errors(count, by_guessing, facts, strictness)


def for_stages(percents: dict[int, int], lost_in: int | None = None) -> Credit:
    """The average over the stages that count. Those after stage `lost_in` were held to its score."""
    percent = _rounded(sum(percents.values()) / len(percents))
    stages = ", ".join(f"{share}% for stage {number}" for number, share in percents.items())
    working = f"the stages with work in them count equally ({stages}), which makes {percent}%"
    if lost_in:
        working = f"stage {lost_in} is far from the language, so no later one earns more, and {working}"
    return capped(percent, working.capitalize())


def capped(
    percent: int, working: str, most: int = MOST_FOR_INCORRECT, of: str = "an incorrect answer"
) -> Credit:
    """Hold a score to a cap, and say so if that lowers it. `working` is a sentence with no full stop."""
    if percent <= most:
        return Credit(percent, f"{working}.")
    return Credit(most, f"{working}, but {of} earns at most {most}%.")


def samples_by_corrections(size: int, strictness: Strictness, guess: Credit) -> list[SampleMark]:
    """The sample marks of an assignment whose model answer has this size."""
    slips = [
        SampleMark(name, for_corrections(count, size, strictness))
        for count, name in enumerate(("One slip", "Two slips"), 1)
        if not is_mostly_corrections(count, size)
    ]
    return [*slips, SampleMark("A guess", guess)]


def whole_percent(share: float) -> int:
    """The share in percent, rounded down. Floating-point error does not turn 0.29 into 28."""
    return floor(round(share * 100, 6))


def _less(start: int, count: int, cost: int) -> tuple[int, str]:
    return max(0, start - count * cost), f"{start}% less {f'{count} × ' * (count > 1)}{cost}%"


def _equation(sum_: str, percent: int) -> str:
    return f"{sum_} = {percent}%" if percent else f"{sum_} leaves 0%"


def _rounded(value: float) -> int:
    """Halves go up, as they do at school."""
    return floor(round(value, 6) + 0.5)
