"""Short codes that people read aloud and type."""

import re
from secrets import choice

_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without look-alikes such as O and 0
_HALF = 5


def new_code() -> str:
    return "-".join("".join(choice(_LETTERS) for _ in range(_HALF)) for _ in range(2))


def read_code(typed: str) -> str:
    """A typed code in its stored form. Case, spaces and the hyphen do not matter."""
    letters = re.sub(r"[^A-Z0-9]", "", typed.upper())
    return f"{letters[:_HALF]}-{letters[_HALF:]}"
