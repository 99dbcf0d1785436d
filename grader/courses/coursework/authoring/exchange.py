"""Importing and exporting assignment files. Their text is stored unchanged, comments included."""

import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile

from grader.courses.coursework.authoring.inspection import LARGEST_SOURCE, errors_in
from grader.courses.errors import RefusalError
from grader.courses.slugs import is_slug, slug_from
from grader.exercises.toml_text import read_toml, tidied
from grader.notation.archives import Archive, ArchiveError
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.store.tables.assignments import CourseAssignment

File = tuple[str, bytes]

MOST_FILES, MOST_BYTES = 200, 500_000

_IN_ORDER = b"In the order of the course."
_FILES_PER_CHECK = 25
_LARGEST_FILE = 4 * LARGEST_SOURCE


def as_zip(assignments: Iterable[CourseAssignment]) -> bytes:
    archive = io.BytesIO()
    with ZipFile(archive, "w", ZIP_DEFLATED) as writing:
        writing.comment = _IN_ORDER
        for assignment in assignments:
            writing.writestr(f"{assignment.slug}.toml", assignment.source)
    return archive.getvalue()


def read_uploads(uploads: Iterable[File]) -> dict[str, str]:
    """Read uploaded files and zips into sources by slug. Raises one error that lists every fault."""
    names: dict[str, str] = {}
    sources, faults = {}, []
    for name, data in _unpacked(uploads):
        stem = PurePosixPath(name.removesuffix(".txt")).stem
        slug = stem if is_slug(stem) else slug_from(stem)
        if slug in names:
            faults.append(f"{name}: {names[slug]} has the same name.")
        names[slug] = name
        try:
            sources[slug] = tidied(decode(data))
        except NotationError as error:
            faults.append(f"{name}: {error}")
    if not names:
        raise RefusalError("Choose some .toml files, or a zip that holds some.")
    errors = zip(sources, _errors_of_each(list(sources.values())), strict=True)
    faults += [f"{names[slug]}: {message}" for slug, messages in errors for message in messages]
    if faults:
        raise RefusalError("\n".join(["Nothing was imported.", *faults]))
    if sum(map(_notation_size, sources.values())) > LARGEST_SOURCE:
        raise RefusalError(
            f"Nothing was imported. Apart from prompts and solutions, up to {LARGEST_SOURCE:,} characters "
            "can be imported at once. Import fewer files at a time."
        )
    return sources


def _notation_size(source: str) -> int:
    """The characters that saving has to read as grammars and the like, in the web process."""
    return sum(
        len(str(value)) for key, value in read_toml(source).items() if key not in ("prompt", "solution")
    )


def _errors_of_each(sources: Sequence[str]) -> Iterator[list[str]]:
    for start in range(0, len(sources), _FILES_PER_CHECK):
        yield from errors_in(sources[start : start + _FILES_PER_CHECK])


def _unpacked(uploads: Iterable[File]) -> list[File]:
    """List the files, those in zips included. Each is counted before it is unpacked or decoded."""
    files: list[File] = []
    for name, data in uploads:
        for file in _members(name, data) if name.lower().endswith(".zip") else [(name, data)]:
            files.append(file)
            if len(files) > MOST_FILES:
                raise RefusalError(f"Up to {MOST_FILES} files can be imported at once.")
            if sum(len(content) for _, content in files) > MOST_BYTES:
                raise RefusalError(f"Up to {MOST_BYTES // 1000} KB of files can be imported at once.")
    return files


def _members(name: str, data: bytes) -> Iterator[File]:
    try:
        archive = Archive(data)
        entries = archive.entries
        # Our own exports keep the course's order. Any other zip is sorted by file name.
        if archive.comment != _IN_ORDER:
            entries = sorted(entries, key=lambda entry: entry.filename)
        for entry in entries:
            path = PurePosixPath(entry.filename.replace("\\", "/"))
            if path.suffix.lower() == ".toml" and not path.name.startswith("."):
                yield str(path), archive.read(entry, _LARGEST_FILE)
    except ArchiveError as error:
        raise RefusalError(f"{name} cannot be opened: {error}") from error
