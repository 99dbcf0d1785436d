"""Every kind of assignment. A kind is imported when first needed, to keep commands quick."""

from importlib import import_module

from grader.exercises.assignment import Assignment

# The name of each kind, and of its class in kinds/NAME/assignment.py.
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
    "describe": "DescribeAssignment",
    "pumping": "PumpingAssignment",
    "classify": "ClassifyAssignment",
    "pda": "PdaAssignment",
    "turing": "TuringAssignment",
    "trace": "TraceAssignment",
    "apply": "ApplyAssignment",
    "choice": "ChoiceAssignment",
    "written": "WrittenAssignment",
}


def kind_class(kind: str) -> type[Assignment]:
    """Import the kind and return its class."""
    found: type[Assignment] = getattr(import_module(f"grader.exercises.kinds.{kind}.assignment"), KINDS[kind])
    return found
