"""Reads and writes where a machine's states are drawn. It is kept in comment lines at the end of the text:

    # layout: q0=60,120 q1=200,120 q0:q1=30 q1:q1=90

A state has a place, in pixels from the left and the top. An arrow has a bend to its left in pixels, and a
loop an angle in degrees. Other characters than letters and digits are escaped, so that none is markup.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from textwrap import wrap
from urllib.parse import unquote

from grader.formal.regular.automata import State

_OPENING = "# layout: "
_NAME, _NUMBER = "[A-Za-z0-9%]++", "-?[0-9]{1,5}+"
_ENTRY = rf"({_NAME})(?:=({_NUMBER}),({_NUMBER})|:({_NAME})=({_NUMBER}))"
_LINE = re.compile(rf"(?m)^{_OPENING}(?:{_ENTRY} *+)+\r?$")
_LINE_LENGTH = 100


@dataclass(frozen=True)
class MachineLayout:
    """Any state or arrow may be missing. A place is a complex number, with y growing downwards."""

    places: Mapping[State, complex] = field(default_factory=dict)
    bends: Mapping[tuple[State, State], int] = field(default_factory=dict)


def without_layout(text: str) -> str:
    """Blank the lines that hold nothing but a layout. The other lines keep their numbers."""
    return _LINE.sub("", text) if _OPENING in text else text


def apart_from_layout(text: str) -> str:
    """What stays the same when a state is moved. The editor also trims the end of the text."""
    return "\n".join(line for line in text.split("\n") if not _LINE.match(line)).rstrip()


def read_layout(text: str) -> MachineLayout:
    places, bends = {}, {}
    for line in _LINE.finditer(text):
        for name, x, y, target, bend in re.findall(_ENTRY, line[0].removeprefix(_OPENING)):
            if target:
                bends[unquote(name), unquote(target)] = int(bend)
            else:
                places[unquote(name)] = complex(int(x), int(y))
    return MachineLayout(places, bends)


def with_layout(text: str, layout: MachineLayout) -> str:
    """Return the text with this layout in place of any that it has."""
    entries = [f"{_escaped(state)}={round(at.real)},{round(at.imag)}" for state, at in layout.places.items()]
    entries += [f"{_escaped(p)}:{_escaped(q)}={bend}" for (p, q), bend in layout.bends.items()]
    lines = wrap(" ".join(entries), _LINE_LENGTH, break_long_words=False, break_on_hyphens=False)
    return without_layout(text).rstrip() + "\n" + "".join(f"{_OPENING}{line}\n" for line in lines)


def _escaped(name: State) -> str:
    return re.sub("[^A-Za-z0-9]+", lambda odd: "%" + odd[0].encode(errors="replace").hex("%").upper(), name)
