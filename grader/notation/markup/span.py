"""Text that remembers where each character was typed, however it is cut up and rewritten."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from grader.notation.errors import NotationError, Rewrite


@dataclass(frozen=True)
class Original:
    text: str
    line_starts: Sequence[int]
    file_line: int | None


@dataclass(slots=True)  # Treat as frozen. Really freezing it would make creating spans slower.
class Span:
    text: str
    offsets: Sequence[int]  # Into the original: one for each character, and one for the end.
    original: Original

    @staticmethod
    def of(text: str, file_line: int | None = None) -> "Span":
        """Wrap text as it was typed. Text from an XML element has a `file_line`, and no columns."""
        starts = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", text))]
        return Span(text, range(len(text) + 1), Original(text, starts, file_line))

    @staticmethod
    def joined(spans: Sequence["Span"], separator: str = " ") -> "Span":
        """Join the spans, with one character between each and the next."""
        if len(spans) == 1:
            return spans[0]
        offsets = [offset for span in spans for offset in span.offsets]
        return Span(separator.join(span.text for span in spans), offsets, spans[0].original)

    def __getitem__(self, part: slice) -> "Span":
        start, stop, _ = part.indices(len(self.text))
        return Span(self.text[start:stop], self.offsets[start : max(start, stop) + 1], self.original)

    def standing_for(self, text: str) -> "Span":
        """Return other text that has this one's place."""
        return Span(text, [self.offsets[0]] * len(text) + [self.offsets[-1]], self.original)

    def group(self, match: re.Match[str], name: int | str = 0) -> "Span":
        """Return the part that a group matched in this text."""
        return self[match.start(name) : match.end(name)]

    def strip(self) -> "Span":
        start, stop = len(self.text) - len(self.text.lstrip()), len(self.text.rstrip())
        return self if stop - start == len(self.text) else self[start:stop]

    def split(self, separator: str) -> Iterator["Span"]:
        start = 0
        for match in re.finditer(separator, self.text):
            yield self[start : match.start()]
            start = match.end()
        yield self[start:]

    def sub(self, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> "Span":
        """Like `re.sub`, but a replacement that is a string is taken literally."""
        return self.edited(
            (match.start(), match.end(), replacement if isinstance(replacement, str) else replacement(match))
            for match in re.finditer(pattern, self.text)
        )

    def unwrapped(self, pattern: str) -> "Span":
        """Replace each match by its first group, whose characters keep their positions."""
        return self.edited(
            (start, stop, "")
            for match in re.finditer(pattern, self.text)
            for start, stop in ((match.start(), match.start(1)), (match.end(1), match.end()))
        )

    def edited(self, edits: Iterator[tuple[int, int, str]]) -> "Span":
        """Apply edits of the form (start, stop, new text). They must be in order and must not overlap."""
        pieces: list[str] = []
        offsets: list[int] = []
        done = 0
        for start, stop, new in edits:
            pieces += self.text[done:start], new
            if len(new) == stop - start:
                offsets += self.offsets[done:stop]
            else:
                offsets += self.offsets[done:start]
                offsets += [self.offsets[start]] * len(new)
            done = stop
        if not pieces:
            return self
        offsets += self.offsets[done:]
        return Span("".join(pieces) + self.text[done:], offsets, self.original)

    @property
    def line(self) -> int:
        return self.original.file_line or bisect_right(self.original.line_starts, self.offsets[0])

    @property
    def column(self) -> int | None:
        if self.original.file_line:
            return None
        return self.offsets[0] - self.original.line_starts[self.line - 1] + 1

    @property
    def shown(self) -> str:
        """What the author typed here, in quotation marks, fit to stand in a message."""
        typed = self.original.text[self.offsets[0] : self.offsets[-1]]
        if self.text and self.original.text.startswith(self.text[-1], self.offsets[-2]):
            # Leave out any markup that was removed after the last character.
            typed = typed[: self.offsets[-2] - self.offsets[0] + 1]
        typed = " ".join(typed[:200].split())
        typed = typed or self.text  # Part of what one command or entity stands for.
        printable = "".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in typed[:40])
        return f"“{printable}{'…' if typed[40:] else ''}”"

    def error(self, cause: str, *rewrites: Rewrite) -> NotationError:
        return NotationError(cause, self.line, self.column, () if self.original.file_line else rewrites)

    def rewrite(self, label: str, new: str) -> Rewrite:
        """Offer the reading in which `new` is typed in place of this part."""
        typed, end = self.original.text, self.offsets[-1]
        if self.text and typed.startswith(self.text[-1], self.offsets[-2]):
            end = self.offsets[-2] + 1  # Keep any markup that was removed after the last character.
        return Rewrite(label, typed, typed[: self.offsets[0]] + new + typed[end:])

    def rewrite_with_line(self, label: str, line: str) -> Rewrite:
        """Offer the reading in which a line is added above this part's."""
        typed, start = (
            self.original.text,
            self.original.line_starts[0 if self.column is None else self.line - 1],
        )
        return Rewrite(label, typed, f"{typed[:start]}{line}\n{typed[start:]}")
