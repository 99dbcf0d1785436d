"""Slugs: the short names by which courses and assignments appear in URLs."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

from grader.courses.errors import FieldError

LONGEST_SLUG = 80


def is_slug(text: str) -> bool:
    return len(text) <= LONGEST_SLUG and re.fullmatch(r"\w[\w.-]*", text) is not None


def check_slug(slug: str, what: str) -> str:
    if not is_slug(slug):
        raise FieldError(
            "slug",
            f"“{slug}” cannot name {what} in an address. Use up to 80 letters, digits, hyphens and dots.",
        )
    return slug


def slug_from(text: str, taken: Container[str] = ()) -> str:
    """Make a slug from a title, adding a number if it is taken."""
    stem = (
        "-".join(re.findall(r"\w+", unicodedata.normalize("NFC", text.lower())))[:60].rstrip("-")
        or "untitled"
    )
    return next(slug for n in count(1) if (slug := stem if n == 1 else f"{stem}-{n}") not in taken)


def name_order(name: str) -> tuple[list[tuple[int, str]], str]:
    """A key that sorts names as a file manager does: p2 before p10, and capitals with small letters."""
    pieces = re.split(r"([0-9]+)", name.casefold())
    numbers = (piece.lstrip("0") for piece in pieces[1::2])
    keys = [(0, piece) for piece in pieces]
    keys[1::2] = [(len(number), number) for number in numbers]
    return keys, name
