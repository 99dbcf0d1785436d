"""A rubric's items, what they add up to, and which item is which after an edit."""

from collections.abc import Mapping, Sequence
from hashlib import sha256

from pydantic import ConfigDict, Field

from grader.exercises.exhibits import Value

MOST_POINTS = 10_000


def id_from_text(text: str) -> str:
    """The id of an item that states none."""
    return sha256(" ".join(text.split()).encode(errors="replace")).hexdigest()[:8]


class RubricItem(Value):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)

    points: float = Field(ge=-MOST_POINTS, le=MOST_POINTS, allow_inf_nan=False)
    text: str = Field(min_length=1, max_length=1_000)
    stated_id: str = Field("", alias="id", max_length=40)

    @property
    def id(self) -> str:
        """What marks know the item by."""
        return self.stated_id or id_from_text(self.text)


Rubric = Sequence[RubricItem]


def full_points(rubric: Rubric) -> float:
    """The rubric's points for a perfect answer. Items with negative points are deductions."""
    return sum(item.points for item in rubric if item.points > 0)


def score_of(rubric: Rubric, ticks: Mapping[str, bool], adjustment: float) -> float:
    """The score, from 0 to 1. An item that is not in `ticks` was added later, and does not count yet."""
    judged = [item for item in rubric if item.id in ticks]
    earned = adjustment + sum(item.points for item in judged if ticks[item.id])
    return round(min(1, max(0, earned / (full_points(judged) or full_points(rubric)))), 9)


def successors(before: Rubric, after: Rubric) -> dict[str, str]:
    """The new id of each item that an edit keeps: that of the item with its text, or else with its id."""
    by_text = {id_from_text(item.text): item.id for item in after}
    found = {item.id: by_text[text] for item in before if (text := id_from_text(item.text)) in by_text}
    free = {item.id for item in after} - set(found.values())
    return {item.id: item.id for item in before if item.id in free} | found
