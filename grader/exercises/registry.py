"""Every kind of exercise. A kind's module is imported when first needed, to keep commands quick."""

from importlib import import_module

from grader.exercises.assignment import Assignment

KINDS = {
    "transform": "Transform",
    "language": "Language",
    "steps": "Steps",
    "closure": "Closure",
    "regular": "Regular",
    "symbols": "Symbols",
    "cyk": "Cyk",
    "derivation": "Derivation",
    "ambiguity": "Ambiguity",
    "decide": "Decide",
    "words": "Words",
}


def kind_class(kind: str) -> type[Assignment]:
    found: type[Assignment] = getattr(import_module(f"grader.exercises.kinds.{kind}"), KINDS[kind])
    return found
