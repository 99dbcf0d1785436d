"""Importing and exporting homeworks and assignments as files. Their comments are kept."""

import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile

from grader.courses.coursework.authoring.bundles import Bundle, File, bundle_of
from grader.courses.coursework.authoring.inspection import LARGEST_SOURCE, errors_in
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.errors import RefusalError
from grader.courses.slugs import name_order
from grader.exercises.homework import HOMEWORK_FILE
from grader.exercises.toml_text import read_toml
from grader.notation.archives import Archive, ArchiveError
from grader.store.tables.assignments import CourseAssignment, Homework

MOST_FILES, MOST_BYTES = 200, 500_000

_IN_ORDER = b"In the order of the course."
_FILES_PER_CHECK = 25
_LARGEST_FILE = 4 * LARGEST_SOURCE


def as_zip(assignments: Sequence[CourseAssignment], homeworks: Sequence[Homework] = ()) -> bytes:
    """A folder for each of the homeworks, with those of the assignments that are its parts."""
    archive, folders = io.BytesIO(), {homework.id: f"{homework.slug}/" for homework in homeworks}
    are_in_name_order = list(folders.values()) == sorted(folders.values(), key=name_order)
    with ZipFile(archive, "w", ZIP_DEFLATED) as writing:
        writing.comment = _IN_ORDER
        for position, homework in enumerate(homeworks, start=1):
            # The orders are written down only where names would not give them, once the zip is unpacked.
            slugs = [one.slug for one in assignments if one.homework_id == homework.id]
            order = (
                {}
                if slugs == sorted(slugs, key=lambda slug: name_order(f"{slug}.toml"))
                else {"order": slugs}
            )
            source = with_keys(
                homework.source, order if are_in_name_order else {**order, "position": position}
            )
            writing.writestr(folders[homework.id] + HOMEWORK_FILE, source)
        for one in assignments:
            writing.writestr(f"{folders.get(one.homework_id or 0, '')}{one.slug}.toml", one.source)
    return archive.getvalue()


def read_uploads(uploads: Iterable[File]) -> Bundle:
    """Read and check uploaded files and zips. Raises one error that lists every fault."""
    files = _unpacked(uploads)
    if not files:
        raise RefusalError("Choose some .toml files, or a zip or a folder that holds some.")
    bundle = bundle_of(files)
    errors = zip(bundle.sources, _errors_of_each(list(bundle.sources.values())), strict=True)
    faults = [f"{bundle.names[key]}: {message}" for key, messages in errors for message in messages]
    if bundle.faults or faults:
        raise RefusalError("\n".join(["Nothing was imported.", *bundle.faults, *faults]))
    if sum(map(_notation_size, bundle.sources.values())) > LARGEST_SOURCE:
        raise RefusalError(
            f"Nothing was imported. Apart from prompts and solutions, up to {LARGEST_SOURCE:,} characters "
            "can be imported at once. Import fewer files at a time."
        )
    return bundle


def is_toml_in_folder(name: str) -> bool:
    """Whether a file that came in a zip or a folder is one to import. Hidden ones are not."""
    path = PurePosixPath(name.removesuffix(".txt"))  # which Notepad adds
    return path.suffix.lower() == ".toml" and not any(part.startswith(".") for part in path.parts)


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
            entries = sorted(entries, key=lambda entry: name_order(entry.filename))
        for entry in entries:
            path = PurePosixPath(entry.filename.replace("\\", "/"))
            if is_toml_in_folder(str(path)):
                yield str(path), archive.read(entry, _LARGEST_FILE)
    except ArchiveError as error:
        raise RefusalError(f"{name} cannot be opened: {error}") from error
