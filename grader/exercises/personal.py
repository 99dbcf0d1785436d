"""Personal assignments: the key `generate` gives each student their own `grammar`, and `word` if needed."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from random import Random
from typing import ClassVar, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from grader.exercises.assignment import AssignmentError, Concern
from grader.exercises.exhibits import Value
from grader.exercises.keys import GrammarText
from grader.exercises.shown_grammar import ShownGrammar
from grader.formal.forms import Form
from grader.formal.grammar import Grammar
from grader.formal.random_grammars import Feature, marked_word, random_grammar
from grader.notation.grammars.writing import write_grammar

Difficulty = Literal["easy", "medium", "hard"]
Trap = Literal["nullable-chain", "unit-cycle", "hidden-useless", "left-recursion"]
Keys = dict[str, str]

_EXTRA_RULES: dict[Difficulty, int] = {"easy": 1, "medium": 3, "hard": 6}
_TRIAL_DRAWS = 15
_MOST_DRAWS = 200
_TOLERANCE = 0.12

# The features that make a conversion to each form take work. Forms that some languages lack are left out.
_WORK_FOR: dict[Form, list[Feature]] = {
    "cnf": ["epsilon-rule", "unit-rule"],
    "gnf": ["left-recursion"],
    "no-epsilon": ["epsilon-rule"],
    "no-unit": ["unit-chain"],
    "no-useless": ["useless"],
    "no-nongenerating": ["useless"],
    "no-unreachable": ["useless"],
    "no-left-recursion": ["left-recursion"],
    "no-start-on-right": ["start-on-right"],
    "no-long": [],
    "no-mixed": [],
}


def features_for(forms: Collection[Form]) -> list[Feature]:
    """What a generated grammar needs, so that converting it to these forms takes some work.

    Raises AssignmentError for a form that not every language has a grammar in.
    """
    for form in forms:
        if form not in _WORK_FOR:
            raise AssignmentError(f"generate: not every language has a grammar in the form {form}.")
    return [feature for form, features in _WORK_FOR.items() if form in forms for feature in features]


class Generate(Value):
    model_config = ConfigDict(extra="forbid")

    difficulty: Difficulty = Field("medium", description="How large the grammar and the word are.")
    traps: list[Trap] = Field([], description="What every student's grammar must contain.")


class Personal(ShownGrammar):
    """The base of kinds that can generate variants.

    Candidates are drawn until one has a model answer of about the usual size, so that students get equal
    work.
    """

    generated_keys: ClassVar[tuple[str, ...]] = ("grammar",)

    grammar: GrammarText = Field("", description="The grammar that students are shown.")
    generate: Generate | None = Field(
        None, description="In place of a grammar: give each student a generated problem of their own."
    )

    @model_validator(mode="after")
    def _given_or_generated(self) -> Self:
        if self.generate is None and not self.grammar:
            raise ValueError("The key grammar is missing. Give it, or generate in its place.")
        for key in (*self.generated_keys, "solution"):
            if self.generate is not None and getattr(self, key, None):
                raise ValueError(
                    f"With generate, each student's {key} is different: leave out the key {key}."
                )
        if self.generate is not None:
            self.needed_features()
        return self

    @property
    def is_personal(self) -> bool:
        return self.generate is not None

    def draw_variant(self, seed: int, number: int) -> Keys:
        if self.generate is None:
            return {}
        drawn = []
        for keys in self._candidates(self.generate, seed, number):
            deviation = max(abs(a / b - 1) for a, b in zip(self._sizes(keys), self._usual_sizes, strict=True))
            if deviation <= _TOLERANCE:
                return keys
            drawn.append((deviation, keys))
        if not drawn:
            raise AssignmentError("No problem could be generated with these keys.")
        return min(drawn, key=lambda pair: pair[0])[1]

    def with_variant(self, keys: Mapping[str, str]) -> Self:
        if self.generate is None:
            return self
        shared = self.model_dump(exclude={"generate"}, exclude_unset=True, by_alias=True)
        return self.model_validate({**shared, **keys})

    def concerns(self) -> list[Concern]:
        return self.sample_concerns() if self.is_personal else super().concerns()

    def sample_concerns(self) -> list[Concern]:
        return self.with_variant(self.draw_variant(0, 0)).concerns()

    def draw_candidate(self, generate: Generate, random: Random, seed: int, number: int) -> Keys | None:
        """Draw the keys of a possible variant, or None if the draw is of no use.

        Its language must differ from that of every other `number`.
        """
        return {"grammar": write_grammar(self.draw_grammar(generate, random, seed, number))}

    def draw_grammar(self, generate: Generate, random: Random, seed: int, number: int) -> Grammar:
        features = [*self.needed_features(), *sorted(generate.traps)]
        return random_grammar(random, marked_word(seed, number), features, _EXTRA_RULES[generate.difficulty])

    def needed_features(self) -> list[Feature]:
        """What a grammar must contain for the question to be worth asking."""
        return ["epsilon-rule", "unit-rule"]

    def answer_size(self, answer: str) -> int:
        """How much work the model answer is. By default, its number of rules."""
        return answer.count("->") + answer.count("|")

    def _sizes(self, keys: Keys) -> tuple[int, int]:
        variant = self.with_variant(keys)
        answer = variant.solve()
        return variant.answer_size(answer), len(answer)

    def _candidates(self, generate: Generate, seed: int, number: int) -> Iterator[Keys]:
        random = Random(f"variant {seed} {number}")
        draws = (self.draw_candidate(generate, random, seed, number) for _ in range(_MOST_DRAWS))
        return filter(None, draws)

    @cached_property
    def _usual_sizes(self) -> list[int]:
        """The median sizes of some trial draws. Their seed is fixed, so that all courses get the same."""
        assert self.generate is not None
        firsts = (next(self._candidates(self.generate, 0, number), None) for number in range(_TRIAL_DRAWS))
        trials = [self._sizes(keys) for keys in firsts if keys] or [(1, 1)]
        return [max(1, sorted(sizes)[len(sizes) // 2]) for sizes in zip(*trials, strict=True)]
