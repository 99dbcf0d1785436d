"""Sorting the files of an import into assignments, and homeworks: folders that have a `_homework.toml`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf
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
    parts: list[str]  # their keys, in order
    states_order: bool = False


@dataclass
class Bundle:
    """An assignment's key is `FOLDER/STEM`, or `STEM` outside any homework, until `with_slugs` runs."""

    sources: dict[str, str] = field(default_factory=dict)  # of the assignments, by key
    folders: list[Folder] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)  # of the assignments' files, by key
    faults: list[str] = field(default_factory=list)  # each begins with a file's name


class _Text(NamedTuple):
    name: str
    path: PurePosixPath
    text: str


def bundle_of(files: Iterable[File], root: str = "") -> Bundle:
    """Read the files, which are named by their paths. `root` names the folder that those start from.

    The assignments themselves are not checked, since that is slow.
    """
    bundle, texts = Bundle(), []
    for name, data in files:
        try:
            texts.append(_Text(name, PurePosixPath(name.removesuffix(".txt")), tidied(decode(data))))
        except NotationError as error:
            bundle.faults.append(f"{name}: {error}")
    homework_files = [one for one in texts if one.path.name.lower() == HOMEWORK_FILE]
    others = [one for one in texts if one.path.name.lower() != HOMEWORK_FILE]
    folders = _folders(homework_files, others, root, bundle.faults)
    bundle.folders = list(folders.values())
    unread = {one.path.parent for one in homework_files} - folders.keys()
    for name, path, text in others:
        key = _slug_of(path.stem)
        if key.lower() == "homework" and "kind" not in text:
            bundle.faults.append(f"{name}: If this is a homework's file, name it {HOMEWORK_FILE}.")
        if path.parent in folders:
            key = f"{folders[path.parent].slug}/{key}"
        elif path.parent in unread:
            key = f"{path.parent}/{key}"
        if key in bundle.names:
            bundle.faults.append(
                f"{name}: {bundle.names[key]} has the same name. Rename one, or make each folder a homework "
                f"by giving it a {HOMEWORK_FILE}."
            )
        bundle.names[key], bundle.sources[key] = name, text
    return bundle


def _folders(
    homework_files: list[_Text], others: list[_Text], root: str, faults: list[str]
) -> dict[PurePosixPath, Folder]:
    """The homeworks in order, by their folders. One that has a fault is left out, and added to `faults`."""
    _require_small("".join(one.text for one in homework_files))
    folders, names, positions = {}, dict[str, str](), {}
    for name, path, text in homework_files:
        place = path.parent
        own = sorted(
            (one for one in others if one.path.parent == place), key=lambda one: name_order(one.name)
        )
        try:
            if place in folders:
                raise AssignmentError("There are two. Give each homework a folder of its own.")
            parsed = parse_homework(text)
            slug = _slug_of(place.name or root or slug_from(parsed.title))
            if names.setdefault(slug, name) != name:
                raise AssignmentError(f"The folder of {names[slug]} has the same name.")
            folders[place] = _folder(slug, text, parsed, [_slug_of(one.path.stem) for one in own])
            positions[place] = parsed.position or inf
        except AssignmentError as error:
            faults += [f"{name}: {line}" for line in str(error).splitlines()]
    return {place: folders[place] for place in sorted(folders, key=positions.__getitem__)}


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
    return Folder(slug, source, [f"{slug}/{stem}" for stem in dict.fromkeys([*order, *by_name])], bool(order))
