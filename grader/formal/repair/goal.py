"""What a repaired grammar has to be."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.formal.forms import Fault, Form
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.repair.carried_rules import Link


@dataclass(frozen=True)
class Goal:
    reference: Grammar
    empty_word: bool | None
    """Whether it must derive ε; None if it may or may not."""
    forms: Collection[Form]
    """New rules are made to fit these."""
    faults: Callable[[Grammar], Collection[Fault]]
    """The faults of form that a repair may not leave."""
    is_ambiguous: Callable[[Grammar], bool]
    """Whether a grammar shows an ambiguity that a repair may not leave."""
    given: Sequence[Grammar]
    """What the student was shown. Of a reference that is not among these, only the language is used."""
    carried: Mapping[Rule, tuple[Link, ...]]
    """In a conversion, the rules that the textbook's method carries over."""

    @cached_property
    def given_variables(self) -> dict[Variable, None]:
        return dict.fromkeys(variable for grammar in self.given for variable in grammar.variables)
