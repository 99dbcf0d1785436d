"""Reading TOML, with plain messages for the faults that word processors and LaTeX bring into it."""

import json
import re
import tomllib
from typing import Any

from grader.exercises.assignment import AssignmentError

_USE_SINGLE_QUOTES = "Put text with backslashes in single quotes: '...' or '''...'''."
_CAUSES = (
    (r"[“”‘’]", "Type straight quotation marks in place of the curly ones."),
    (
        r"[^\S \t\r\n]|[\u200b-\u200d\ufeff]",
        "Type the line again: it has an invisible or non-breaking space.",
    ),
    (r"\\[A-Za-z{},;()\[\]]", _USE_SINGLE_QUOTES),
)
# LaTeX commands that TOML misreads between double quotes: \to becomes a tab and an o.
_LATEX_COMMAND = re.compile(
    r"(?<!\\)\\(?:to|times|text[a-z]{0,2}|tau|theta|right(?:arrow)?|rangle|rho|begin|beta|bar|big[a-z]*|frac"
    r"|forall|neq|neg|notin)(?![A-Za-z])"
)
# tomllib's time and memory grow with the square of the parts of a key such as a.b.c.
_MOST_DOTS = 50
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"(?m)(?:^|[\[{{,])(?:{_KEY_PART}\.){{{_MOST_DOTS + 1}}}")


def tidied(source: str) -> str:
    """Normalise line ends, and strip a Markdown code fence from around the text."""
    source = re.sub(r"\r(?!\n)", "\n", source)
    fenced = re.fullmatch(r"\s*+```\w*+(.*\n)```\s*", source, re.DOTALL)
    return fenced[1] if fenced else source


def read_toml(source: str) -> dict[str, Any]:
    """Parse any text at a cost in proportion to its length. Raises AssignmentError."""
    if _DEEP_KEY.search(source):
        raise AssignmentError(f"A key can have at most {_MOST_DOTS} dots.")
    try:
        return tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise AssignmentError(f"This is not valid TOML: {error}. {_cause(source, error)}".strip()) from error
    except RecursionError as error:
        raise AssignmentError("The brackets in this file are nested too deeply.") from error
    except ValueError as error:
        raise AssignmentError("A number in this file has too many digits.") from error


def keys_in(source: str) -> dict[str, Any]:
    keys = read_toml(source)
    # In JSON a misread \to appears as \to again, while one that was read rightly has two backslashes.
    swallowed = set(_LATEX_COMMAND.findall(json.dumps(keys, default=str)))
    for command in _LATEX_COMMAND.finditer(source):
        if command[0] in swallowed:
            raise AssignmentError(
                f"Between double quotes, TOML takes the {command[0][:2]} of {command[0]} for a control "
                f"character. {_USE_SINGLE_QUOTES}"
            )
    return keys


def _cause(source: str, error: tomllib.TOMLDecodeError) -> str:
    place = re.search(r"at line (\d+), column (\d+)", str(error))
    if place is None:
        return ""
    line, column = source.split("\n")[int(place[1]) - 1], int(place[2])
    near = line[max(0, column - 3) : column + 1]
    return next((cause for signs, cause in _CAUSES if re.search(signs, near)), "")
