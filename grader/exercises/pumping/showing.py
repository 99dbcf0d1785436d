"""How the lemmas, arguments and splits are put to a student."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.exercises.exhibits import TableExhibit
from grader.exercises.wording import in_backticks
from grader.formal.grammar import Word
from grader.formal.pumping.arguments import FIRST_P, Lemma
from grader.formal.pumping.splits import Split
from grader.notation.pumping.writing import write_briefly


class LemmaWording(NamedTuple):
    parts: str
    limits: str
    pumped: str  # the parts that are repeated
    pumped_word: str
    pumped_length: str


WORDING: dict[Lemma, LemmaWording] = {
    "regular": LemmaWording("xyz", "|xy| ≤ p and |y| ≥ 1", "y", "xyⁱz", "|y|"),
    "context-free": LemmaWording("uvxyz", "|vxy| ≤ p and |vy| ≥ 1", "v and y", "uvⁱxyⁱz", "|vy|"),
}
EXAMPLE = "word: c^(2p+1) (de)^p\npump: 0, 3"
WORD_RULE = (
    f"Your word w must be in the language and have at least p symbols, for every p from {FIRST_P}. "
    "To start later, add a line such as “assume p >= 5”."
)


def split_rule(lemma: Lemma) -> str:
    words = WORDING[lemma]
    return (
        f"We split it as w = {words.parts} with {words.limits}. For every split, one of your counts i "
        f"must take {words.pumped_word} out of the language. Counts may use p, |w| and {words.pumped_length}."
    )


def quoted_briefly(word: Word) -> str:
    return in_backticks(write_briefly(word))


def split_exhibit(
    split: Split, lemma: Lemma, caption: str, results: Iterable[tuple[int, bool]] = ()
) -> TableExhibit:
    """The parts side by side, and below them the word for each count, with whether it is in the language."""
    rows = [["w", *_cells(split, 1), "yes"]]
    rows += [
        [f"i\u00a0=\u00a0{count:,}", *_cells(split, count), "yes" if is_in else "no"]
        for count, is_in in results
    ]
    return TableExhibit(caption=caption, header=["", *WORDING[lemma].parts, "In L"], rows=rows)


def split_in_words(split: Split, lemma: Lemma) -> str:
    """Such as "x = aa, y = a, z = bbb"."""
    named = zip(WORDING[lemma].parts, split.parts, strict=True)
    return ", ".join(f"{name} = {write_briefly(part)}" for name, part in named)


def _cells(split: Split, count: int) -> list[str]:
    return [write_briefly(part * count if place % 2 else part) for place, part in enumerate(split.parts)]
