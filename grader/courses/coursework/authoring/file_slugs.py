"""Which assignment each imported file is. Its stem is its slug, but every folder may have a `1.toml`."""

from collections import Counter
from collections.abc import Mapping, Sequence

from grader.courses.coursework.authoring.bundles import Bundle
from grader.courses.errors import RefusalError
from grader.courses.slugs import LONGEST_SLUG
from grader.exercises.terms import Terms
from grader.exercises.toml_text import read_toml
from grader.store.tables.assignments import CourseAssignment

_MAY_CHANGE_IN_A_MOVE = {"title", "topic", *Terms.model_fields}


def with_slugs(bundle: Bundle, assignments: Sequence[CourseAssignment]) -> Bundle:
    """The bundle with slugs for its keys, in a course that has these assignments.

    `hw2/1.toml` becomes `hw2-1` if `1` would be ambiguous. An assignment never changes its slug.
    """
    parts = {f"{one.homework.slug}/{one.slug}": one.slug for one in assignments if one.homework}
    slugs = {key: slug for key in bundle.sources if (slug := _settled_slug(key, parts))}
    stems = Counter(key.rpartition("/")[2] for key in bundle.sources)
    present, taken = {one.slug: one for one in assignments}, set(slugs.values())
    for key in [key for key in bundle.sources if key not in slugs]:
        folder, stem = key.split("/")
        if stem in present:
            keeps_stem = stem not in taken and _has_moved(present[stem], bundle.sources[key])
        else:
            keeps_stem = stems[stem] == 1
        slugs[key] = stem if keeps_stem else _qualified(folder, stem)
        taken.add(slugs[key])
    _require_distinct(slugs, bundle.names)
    return Bundle(
        sources={slugs[key]: source for key, source in bundle.sources.items()},
        folders=[one._replace(parts=[slugs[key] for key in one.parts]) for one in bundle.folders],
        names={slugs[key]: name for key, name in bundle.names.items()},
    )


def _settled_slug(key: str, parts: Mapping[str, str]) -> str | None:
    """The slug of a file that is in no homework, or whose homework has it already."""
    folder, _, stem = key.rpartition("/")
    return (parts.get(key) or parts.get(f"{folder}/{_qualified(folder, stem)}")) if folder else stem


def _qualified(folder: str, stem: str) -> str:
    return f"{folder}-{stem}"[-LONGEST_SLUG:].lstrip("-.")


def _has_moved(assignment: CourseAssignment, source: str) -> bool:
    """Whether this is the assignment's file, in another folder. The stem is no proof, but the task is."""
    return _task_in(source) in (_task_in(assignment.source), _task_in(assignment.imported_source or ""))


def _task_in(source: str) -> dict[str, object]:
    return {key: value for key, value in read_toml(source).items() if key not in _MAY_CHANGE_IN_A_MOVE}


def _require_distinct(slugs: Mapping[str, str], names: Mapping[str, str]) -> None:
    first: dict[str, str] = {}
    faults = [
        f"{names[key]}: {other} has the same address in the course, {slug}. Rename one."
        for key, slug in slugs.items()
        if (other := first.setdefault(slug, names[key])) != names[key]
    ]
    if faults:
        raise RefusalError("\n".join(["Nothing was imported.", *faults]))
