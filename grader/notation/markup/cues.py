"""What a reader tells the markup functions about its lines."""

from typing import NamedTuple


class Cues(NamedTuple):
    """Patterns for a line of the form "name -> ...". They show whether a doubtful sign is markup.

    For example, the stars in "*S* -> a" stand around the name before an arrow, so they mean italics.
    """

    lead: str  # Numbers and bullets before the name.
    name: str
    arrow: str
    any_arrow: str  # An arrow, or a sign such as : that sometimes serves as one.


# For an answer that has no lines of that form.
NO_CUES = Cues(lead="", name="(?!)", arrow="(?!)", any_arrow="(?!)")
