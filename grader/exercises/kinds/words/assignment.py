"""The kind `words`: give words inside a language and outside it."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Self

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import AssignmentError, Preview, Task, WorkedStep
from grader.exercises.credit import (
    MOST_FOR_GUESS,
    Credit,
    for_guess,
    for_sorting,
    held_to,
    is_mostly_corrections,
)
from grader.exercises.exhibits import TableExhibit
from grader.exercises.explanations.languages import AskedLanguage, membership, noun_for, verb_for, why
from grader.exercises.given_language import GivenLanguage
from grader.exercises.keys import GrammarText
from grader.exercises.kinds.words.examples import every_word, words_inside
from grader.exercises.questions.language_question import LanguageQuestion
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.questions.question import GUESS, ONE_SLIP, TWO_SLIPS
from grader.exercises.report import Finding, Report
from grader.exercises.wording import counted, listed, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.notation.answers.word_lists import (
    Side,
    WrittenWord,
    read_word_lists,
    write_word_list,
)
from grader.notation.grammars.writing import write_symbol, write_word

WordsBySide = Mapping[Side, Collection[Word]]

_SEARCH_BUDGET = 1_000_000
_MARKING_BUDGET = 6_000_000
_MOST_WORDS_EXPLAINED = 3
_PLACES: dict[Side, str] = {"in": "inside the language", "out": "outside the language"}


class WordsAssignment(LanguageQuestion):
    """Give some words that are in a language, and some that are not."""

    grammars: list[GrammarText] = Field(
        [],
        max_length=4,
        description="Two or more grammars. The language has the words that all of them derive.",
    )
    inside: int = Field(3, ge=0, le=20, description="How many words of the language are asked for.")
    outside: int = Field(3, ge=0, le=20, description="How many words that are not in it are asked for.")

    @model_validator(mode="after")
    def _asks_for_something(self) -> Self:
        if not self.inside and not self.outside:
            raise ValueError("inside and outside cannot both be 0.")
        return self

    @cached_property
    def languages(self) -> list[AskedLanguage]:
        if not self.grammars:
            return super().languages
        if len(self.grammars) < 2 or self.texts:
            raise ValueError("grammars: give two or more, and the language in no other way")
        return [GivenLanguage.read({"grammar": text}, self.alphabet or None) for text in self.grammars]

    @property
    def _names(self) -> list[str]:
        """What each language is called in a sentence."""
        if self.grammars:
            return [f"grammar {number}" for number in range(1, len(self.grammars) + 1)]
        return [f"the {noun_for(self.languages[0])}"]

    def _has(self, word: Word, budget: Budget) -> bool:
        return all(language.contains(word, budget) for language in self.languages)

    @property
    def wanted(self) -> dict[Side, int]:
        return {"in": self.inside, "out": self.outside}

    def task(self) -> Task:
        asked = [f"{counted(count, 'word')} {_PLACES[side]}" for side, count in self.wanted.items() if count]
        subject = "these grammars" if self.grammars else f"this {noun_for(self.languages[0])}"
        captions = [name.capitalize() * bool(self.grammars) for name in self._names]
        return Task(
            statement=self.prompt or f"For {subject}, give {' and '.join(asked)}.",
            rules=[
                *["A word is inside the language if every grammar derives it."] * bool(self.grammars),
                f"Give {' and '.join(asked)}, all different. A word in the wrong list counts against you.",
                f"Use only these terminals: {' '.join(map(write_symbol, self.terminals))}",
            ],
            exhibits=[
                shown
                for one, caption in zip(self.languages, captions, strict=True)
                for shown in as_drawn(one.exhibits(caption), self.automaton or self.pda or self.machine)
            ],
            input="lines",
            hint="Begin the lists with “in:” and “out:”. Put commas between words, or each on its own line.",
            example="in: pq, ppqq, ε\nout: p, qp",
            buttons=["ε"],
        )

    def _read(self, answer: str) -> dict[Side, list[WrittenWord]]:
        return read_word_lists(answer, self.terminals, self.wanted)

    def preview(self, answer: str) -> Preview:
        lists = self._read(answer)
        rows = [[side, write_word(word)] for side, words in lists.items() for word, _ in words]
        return Preview(
            summary=f"{counted(len(lists['in']), 'word')} inside and {len(lists['out'])} outside.",
            warnings=[finding.message for finding in self._shortages(lists)],
            exhibits=[TableExhibit(header=["List", "Word"], rows=rows)],
        )

    def mark(self, answer: str) -> Report:
        lists = self._read(answer)
        budget = Budget(_MARKING_BUDGET)
        try:
            misplaced = {
                side: {word: line for word, line in words if self._has(word, budget) != (side == "in")}
                for side, words in lists.items()
            }
        except BudgetSpentError:
            return Report(
                verdict="undecided", score=0, summary="It takes too much work to check all your words."
            )
        wrong = [(side, word, line) for side, words in misplaced.items() for word, line in words.items()]
        findings = [self._misplaced(*entry) for entry in wrong[:_MOST_WORDS_EXPLAINED]]
        findings += self._shortages(lists)
        if not findings:
            return Report(verdict="correct", score=1, summary="All your words are in the right list.")
        right = {side: {word for word, _ in lists[side]} - set(misplaced[side]) for side in lists}
        repair = repair_finding([*self._corrections(right, misplaced)], [line for *_, line in wrong])
        return incorrect(findings[0].message, self._credit(right, misplaced), [*findings, repair])

    def _credit(self, right: WordsBySide, misplaced: WordsBySide) -> Credit:
        """Words picked at random fill one list rightly, so with two lists a guess has half of them right."""
        asked = {side: count for side, count in self.wanted.items() if count}
        for side in asked:
            if not right[side]:
                return for_guess(f"has nothing right in its list of words {_PLACES[side]}")
        errors = {side: max(len(misplaced[side]), self.wanted[side] - len(right[side])) for side in right}
        count, by_guessing = sum(errors.values()), max(2, sum(asked.values()) // len(asked))
        credit = for_sorting(count, by_guessing, counted(count, "wrong or lacking word"), self.strictness)
        if any(is_mostly_corrections(errors[side], errors[side] + len(right[side])) for side in asked):
            return held_to(credit, MOST_FOR_GUESS, "an answer with most of a list wrong or lacking")
        return credit

    def _corrections(self, right: WordsBySide, misplaced: WordsBySide) -> Iterator[str]:
        try:
            examples = self.examples
        except AssignmentError:
            examples = {}
        for side, wanted in self.wanted.items():
            changes = [f"take out {listed([*map(spelled, misplaced[side])])}"] if misplaced[side] else []
            if (lacking := wanted - len(right[side])) > 0:
                unused = [spelled(word) for word in examples.get(side, ()) if word not in right[side]]
                changes.append(f"add {listed(unused[:lacking]) or counted(lacking, 'word')}")
            if changes:
                yield f"In the list of words {_PLACES[side]}, {', then '.join(changes)}."

    def _misplaced(self, side: Side, word: Word, line: int) -> Finding:
        language, name = self._deciding(word)
        is_member = side == "out"
        reason, exhibits = why(language, word, is_member)
        subject = "every grammar" if is_member and self.grammars else name
        verb = verb_for(language, is_member)
        fault = f"You list {write_word(word)} as {_PLACES[side]}, but {subject} {verb} it."
        return Finding(
            code="word-not-derived" if side == "in" else "word-derived",
            level="counterexamples",
            message=f"{fault} {reason}".strip(),
            lines=[line],
            exhibits=list(exhibits),
        )

    def _deciding(self, word: Word) -> tuple[AskedLanguage, str]:
        """The first language that lacks the word, or else the first of all, and its name."""
        named = list(zip(self.languages, self._names, strict=True))
        lacking = (pair for pair in named if not pair[0].contains(word, Budget(_MARKING_BUDGET)))
        return next(lacking, named[0]) if self.grammars else named[0]

    def _shortages(self, lists: dict[Side, list[WrittenWord]]) -> list[Finding]:
        given = {side: len({word for word, _ in words}) for side, words in lists.items()}
        return [
            Finding(
                code="too-few-words",
                level="verdict",
                message=f"You give {counted(given[side], 'different word')} {_PLACES[side]}, "
                f"of {wanted} asked for.",
            )
            for side, wanted in self.wanted.items()
            if given[side] < wanted
        ]

    @cached_property
    def examples(self) -> dict[Side, list[Word]]:
        budget = Budget(_SEARCH_BUDGET)
        found: dict[Side, list[Word]] = {}
        with suppress(BudgetSpentError):
            found["in"] = words_inside(self.languages, self.inside, budget)
            outside = (word for word in every_word(self.terminals) if not self._has(word, budget))
            found["out"] = list(islice(outside, self.outside))
        for side, wanted in self.wanted.items():
            if len(found.get(side, ())) < wanted:
                raise AssignmentError(f"The search did not find {counted(wanted, 'word')} {_PLACES[side]}.")
        return {side: words for side, words in found.items() if words}

    def solve(self) -> str:
        return self._written(self.examples)

    def _written(self, lists: Mapping[Side, list[Word]]) -> str:
        alphabet = self.terminals
        return "\n".join(write_word_list(side, words, alphabet) for side, words in lists.items() if words)

    def sample_answers(self) -> dict[str, str]:
        """A slip is a word too few, which costs what a wrong word does. A guess has one list for both."""
        lists, samples = {side: list(words) for side, words in self.examples.items()}, {}
        for name in (ONE_SLIP, TWO_SLIPS):
            if len(longest := max(lists.values(), key=len)) > 1:
                longest.pop()
                samples[name] = self._written(lists)
        if len(lists) == 2:
            samples[GUESS] = self._written(dict.fromkeys(lists, self.examples["out"]))
        return samples

    def working(self) -> list[WorkedStep]:
        steps = []
        for side, words in self.examples.items():
            for word in words:
                title = f"{write_word(word)} is {_PLACES[side]}"
                for language in self.languages if side == "in" else self._deciding(word)[:1]:
                    steps.append(membership(language, word).steps[-1].model_copy(update={"title": title}))
        return steps
