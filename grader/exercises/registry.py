"""Every kind of exercise. A kind's module is imported when first needed, to keep commands quick."""

from importlib import import_module

from grader.exercises.assignment import Assignment

KINDS = {
    "transform": "TransformAssignment",
    "language": "LanguageAssignment",
    "steps": "StepsAssignment",
    "closure": "ClosureAssignment",
    "regular": "RegularAssignment",
    "symbols": "SymbolsAssignment",
    "cyk": "CykAssignment",
    "derivation": "DerivationAssignment",
    "ambiguity": "AmbiguityAssignment",
    "decide": "DecideAssignment",
    "words": "WordsAssignment",
}


def kind_class(kind: str) -> type[Assignment]:
    found: type[Assignment] = getattr(import_module(f"grader.exercises.kinds.{kind}.assignment"), KINDS[kind])
    return found
