"""Sorting the files of an import into assignments, and homeworks: folders that have a `_homework.toml`."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import NamedTuple

from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.errors import RefusalError
from grader.courses.slugs import is_slug, name_order, slug_from
from grader.exercises.assignment import AssignmentError
from grader.exercises.homework import HOMEWORK_FILE, HomeworkFile, order_faults, parse_homework
from grader.exercises.toml_text import tidied
from grader.notation.decoding import decode
from grader.notation.errors import NotationError

File = tuple[str, bytes]

# Of all the homework files together. Changing a key is slow for each comment and each item of a list.
_MOST_CHARACTERS, _MOST_LINES_AND_COMMAS = 100_000, 5_000


class Folder(NamedTuple):
    """A homework as it is imported."""

    slug: str
    source: str  # without `order` and `position`, since the course keeps those apart
    parts: list[str]  # their slugs, in order
    states_order: bool = False


@dataclass
class Bundle:
    sources: dict[str, str] = field(default_factory=dict)  # of the assignments, by slug
    folders: list[Folder] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)  # of the assignments' files, by slug
    faults: list[str] = field(default_factory=list)  # each begins with a file's name


def bundle_of(files: Iterable[File], root: str = "") -> Bundle:
    """Read the files, which are named by their paths. `root` names the folder that those start from.

    The assignments themselves are not checked, since that is slow.
    """
    bundle, slugs_in, homework_files = Bundle(), defaultdict(list), {}
    for name, data in files:
        path = PurePosixPath(name.removesuffix(".txt"))
        try:
            text = tidied(decode(data))
        except NotationError as error:
            bundle.faults.append(f"{name}: {error}")
            continue
        if path.name.lower() == HOMEWORK_FILE:
            if path.parent in homework_files:
                bundle.faults.append(f"{name}: There are two. Give each homework a folder of its own.")
            homework_files[path.parent] = name, text
            continue
        slug = _slug_of(path.stem)
        if slug in bundle.names:
            bundle.faults.append(
                f"{name}: {bundle.names[slug]} has the same name. An assignment's name is its address in the "
                "course, so rename one."
            )
        bundle.names[slug], bundle.sources[slug] = name, text
        slugs_in[path.parent].append(slug)

    _require_small("".join(text for _, text in homework_files.values()))
    placed: dict[str, tuple[tuple[bool, int], str, Folder]] = {}
    for place, (name, text) in homework_files.items():
        try:
            parsed = parse_homework(text)
            slug = _slug_of(place.name or root or slug_from(parsed.title))
            folder = _folder(
                slug, text, parsed, sorted(slugs_in[place], key=lambda slug: name_order(bundle.names[slug]))
            )
        except AssignmentError as error:
            bundle.faults += [f"{name}: {line}" for line in str(error).splitlines()]
            continue
        if slug in placed:
            bundle.faults.append(f"{name}: The folder of {placed[slug][1]} has the same name.")
        placed[slug] = (parsed.position is None, parsed.position or 0), name, folder
    bundle.folders = [folder for *_, folder in sorted(placed.values(), key=lambda found: found[0])]
    return bundle


def _slug_of(name: str) -> str:
    return name if is_slug(name) else slug_from(name)


def _require_small(text: str) -> None:
    if len(text) > _MOST_CHARACTERS or sum(map(text.count, "\n,")) > _MOST_LINES_AND_COMMAS:
        raise RefusalError(
            f"Nothing was imported. The {HOMEWORK_FILE} files of one import can have up to "
            f"{_MOST_CHARACTERS:,} characters, and {_MOST_LINES_AND_COMMAS:,} lines and commas."
        )


def _folder(slug: str, text: str, parsed: HomeworkFile, by_name: list[str]) -> Folder:
    order = [_slug_of(stem) for stem in parsed.order]
    if faults := order_faults(order, by_name):
        raise AssignmentError("\n".join(faults))
    source = with_keys(text, dict.fromkeys(parsed.model_fields_set & {"order", "position"}))
    return Folder(slug, source, list(dict.fromkeys([*order, *by_name])), bool(order))
