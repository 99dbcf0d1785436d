"""What a student is told about a pumping argument's fault: the evidence, and the classic trap behind it."""

from contextlib import suppress
from typing import NamedTuple

from grader.exercises.classic_mistakes import named
from grader.exercises.pumping.showing import WORDING, quoted_briefly, split_exhibit, split_in_words
from grader.exercises.report import Finding
from grader.exercises.wording import counted
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pumping.amounts import unknowns_of
from grader.formal.pumping.arguments import Lemma, is_fixed
from grader.formal.pumping.game import Fault, Game, NoWord, Outside, Survivor, TooShort, count_for
from grader.formal.pumping.repairs import ArgumentRepair
from grader.formal.pumping.splits import every_split
from grader.formal.sets.syntax import HasProperty
from grader.notation.pumping.reading import ArgumentReading
from grader.notation.pumping.writing import write_briefly

_LARGEST_COUNT_TRIED = 60
_WORK = 600_000
_PRIME_ADVICE = " To take a prime, write q in the word, and add the line `q = the first prime above p`."


class Explanation(NamedTuple):
    summary: str
    findings: list[Finding]


def explain(game: Game, reading: ArgumentReading, fault: Fault, repair: ArgumentRepair | None) -> Explanation:
    if isinstance(fault, Survivor):
        return _survivor(game, reading, fault, repair)
    code, summary, lesson = _word_fault(reading, fault)
    nodes = game.language.expression.walk()
    if isinstance(fault, Outside) and any(isinstance(n, HasProperty) and n.name == "prime" for n in nodes):
        lesson += _PRIME_ADVICE
    return Explanation(summary, [named(code, lesson, [reading.word_line], level="counterexamples")])


def explain_early_start(reading: ArgumentReading, fault: Fault, first_p: int) -> Explanation:
    """For an argument that holds from a larger p on. Its fault is in the word."""
    assert not isinstance(fault, Survivor)
    code, summary, _ = _word_fault(reading, fault)
    lesson = (
        f"Your argument holds once p is at least {first_p}. You may assume that, since any number above a "
        f"pumping length is one too, but you must say so: add the line `assume p >= {first_p}`."
    )
    return Explanation(summary, [named(code, lesson, [reading.word_line], level="counterexamples")])


def _word_fault(reading: ArgumentReading, fault: NoWord | TooShort | Outside) -> tuple[str, str, str]:
    any_p = "You do not choose p, and it may be as large as we like."
    if isinstance(fault, NoWord):
        return (
            "not-a-whole-number",
            f"For p = {fault.p:,} there is no such word: an exponent is negative or a fraction.",
            f"{any_p} Every exponent must be one of 0, 1, 2, … for every p.",
        )
    if isinstance(fault, Outside):
        later = f" {any_p}" * (fault.p > reading.argument.first_p)
        return (
            "word-not-in-language",
            f"For p = {fault.p:,} your word is {write_briefly(fault.word)}, which is not in the language.",
            f"The lemma speaks only of words in the language, so pumping {quoted_briefly(fault.word)} shows "
            f"nothing. Start with a word inside, and pump it out.{later}",
        )
    symbols = counted(fault.length, "symbol")
    if is_fixed(reading.argument.word):
        return (
            "word-of-fixed-length",
            f"Your word always has {symbols}, so it is too short for p = {fault.p:,}.",
            f"{any_p} The lemma says nothing about a word shorter than p, so write one that grows with p.",
        )
    return (
        "word-too-short",
        f"For p = {fault.p:,} your word has only {symbols}.",
        f"The lemma says nothing about a word shorter than p. {any_p}",
    )


def _survivor(
    game: Game, reading: ArgumentReading, found: Survivor, repair: ArgumentRepair | None
) -> Explanation:
    argument = reading.argument
    mends_counts = repair is not None and repair.argument._replace(counts=argument.counts) == argument
    sturdy, is_searched = None, False
    if not mends_counts:
        with suppress(BudgetSpentError):
            sturdy, is_searched = _sturdy(game, reading, found), True
    p, split = sturdy or found
    values = [count_for(count, p, split) for count in argument.counts]
    usable = sorted({value for value in values if value is not None})
    caption = f"For p = {p:,}, your word is {write_briefly(split.word)}"
    evidence = Finding(
        code="split-survives",
        level="counterexamples",
        title="A split that survives",
        message=f"We choose the split, and may take any with {WORDING[game.lemma].limits}. "
        "None of your counts takes this one out of the language.",
        exhibits=[split_exhibit(split, game.lemma, caption, [(value, True) for value in usable])],
    )
    causes = []
    if None in values:
        message = "For this split a count is negative or a fraction, so there is no word to pump to."
        causes.append(named("not-a-whole-number", message, [reading.count_line], level="counterexamples"))
    elif usable == [1]:
        message = (
            "i is the number of copies, so i = 1 gives your word back. 0 pumps down, and 2 or more pump up."
        )
        causes.append(named("pumped-once", message, [reading.count_line], level="counterexamples"))
    elif repair and mends_counts:
        causes.append(_count_cause(game.lemma, reading, usable, repair))
    if sturdy:
        causes.append(_word_cause(game, reading, sturdy))
    elif is_searched and not causes:
        message = "Another count would pump this split out. Check that the same is true of every split."
        causes.append(named("pumped-too-little", message, [reading.count_line]))
    summary = f"For p = {p:,}, the split {split_in_words(split, game.lemma)} survives your pumping."
    return Explanation(summary, [evidence, *causes])


def _sturdy(game: Game, reading: ArgumentReading, found: Survivor) -> Survivor | None:
    """A split that survives other counts too, which puts the fault in the word. Raises BudgetSpentError."""
    (p, split), budget = found, Budget(_WORK)
    counts = (*reading.argument.counts, *range(_largest_count(split.word) + 1))
    return game.survivor([split], counts, p, budget) or game.survivor(
        every_split(split.word, p, game.lemma, budget), counts, p, budget
    )


def _largest_count(word: Word) -> int:
    """Enough for any pumped part to outgrow the rest of the word, unless that is long."""
    return min(len(word) + 1, _LARGEST_COUNT_TRIED)


def _count_cause(lemma: Lemma, reading: ArgumentReading, used: list[int], repair: ArgumentRepair) -> Finding:
    needed = repair.argument.counts
    if used == [0] and 0 not in needed:
        code, why = (
            "pumped-wrong-way",
            "Taking symbols away keeps it in the language. What would adding some do?",
        )
    elif 0 not in used and needed == (0,):
        code, why = (
            "pumped-wrong-way",
            "Adding symbols keeps it in the language. What would taking some away do?",
        )
    elif len(needed) > 1:
        code = "pumped-one-way-only"
        why = "You choose i after you see the split, so give a count for each case, separated by commas."
    else:
        code, why = "pumped-too-little", "For some splits, your count lands on another word of the language."
        if any("pumped" in unknowns_of(count) for count in needed):
            why += f" You choose i after you see the split, so it may use {WORDING[lemma].pumped_length}."
    return named(code, f"Your word is a good one. {why}", [reading.count_line])


def _word_cause(game: Game, reading: ArgumentReading, sturdy: Survivor) -> Finding:
    lines, parts = [reading.word_line], sturdy.split.parts
    survives = f"This split survives every count from 0 to {_largest_count(sturdy.split.word)}"
    if game.lemma == "context-free" and parts[1] and parts[3]:
        message = (
            f"{survives}: v = {quoted_briefly(parts[1])} and y = {quoted_briefly(parts[3])} grow in step, "
            "which |vxy| ≤ p allows wherever they lie close together. Parts that must match need at least p "
            "symbols between them, or a third part that must match too."
        )
        return named("parts-pumped-in-step", message, lines, level="counterexamples")
    advice = (
        "y may be any stretch of the first p symbols, so make every such stretch matter to the language."
        if game.lemma == "regular"
        else "vxy may be any stretch of up to p symbols, so make every part of the word matter."
    )
    return named(
        "word-can-be-pumped",
        f"{survives}, so look for another word. {advice}",
        lines,
        level="counterexamples",
    )
