"""Writing to a terminal. Text from files goes through here, so that none of it acts as a control code."""

import shutil
import sys
import textwrap

import click


def say(
    text: str = "",
    *,
    indent: int = 0,
    wrap: bool = True,
    colour: str | None = None,
    bold: bool = False,
    err: bool = False,
) -> None:
    lines = harmless(text).split("\n")
    if wrap and sys.stdout.isatty():
        width = max(40, min(100, shutil.get_terminal_size().columns - indent))
        lines = [part for line in lines for part in textwrap.wrap(line, width) or [""]]
    for line in lines:
        click.secho((" " * indent + line).rstrip(), fg=colour, bold=bold or None, err=err)


def harmless(text: str) -> str:
    """Replace control and direction-changing characters with escapes. Line breaks and tabs stay."""
    return "".join(
        char if char.isprintable() or char in "\n\t" else char.encode("unicode_escape").decode()
        for char in text.replace("\r\n", "\n")
    )


def allow_any_character() -> None:
    """Let ε and → be printed in any locale: as UTF-8 to files and pipes, as escapes on an old terminal."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
