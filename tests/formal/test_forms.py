from typing import get_args

import pytest
from hypothesis import given, settings

from grader.exercises.grammars.violations import violations
from grader.exercises.wording import conventions, qualities
from grader.formal.forms import Form, faults
from tests.support.form_definitions import DEFINITIONS, broken_forms
from tests.support.grammars import grammar, grammars

CASES = [
    ("cnf", "S -> A A | ε; A -> a", []),
    ("cnf", "S -> S S | ε | a", ["epsilon-start-on-right"]),
    ("cnf", "S -> A | a A | A A A; A -> ε", ["epsilon", "unit", "mixed", "long"]),
    ("gnf", "S -> a A A | ε; A -> a", []),
    ("gnf", "S -> A A | a b; A -> a", ["variable-first", "later-terminal"]),
    ("s-grammar", "S -> a S | b A; A -> a", []),
    ("s-grammar", "S -> a S | a", ["same-first-terminal"]),
    ("no-epsilon", "S -> A | ε; A -> ε", ["epsilon"]),
    ("no-unit", "S -> S | a", ["unit"]),
    ("no-useless", "S -> a | A B; A -> a; C -> c", ["nongenerating", "cut-off", "unreachable"]),
    ("no-left-recursion", "S -> a S | A S; A -> a", []),
    ("no-left-recursion", "S -> S a | N S | a; N -> ε", ["direct-recursion", "hidden-recursion"]),
    ("no-left-recursion", "S -> A a; A -> S b | c", ["indirect-recursion"] * 2),
    ("right-linear", "S -> a b S | S | ε | S a", ["variable-not-last"]),
    ("left-linear", "S -> S a b | S | ε | S S", ["variable-not-first"]),
    ("no-start-on-right", "S -> a S | a", ["start-on-right"]),
    ("no-long", "S -> a b | a b c", ["long"]),
    ("no-mixed", "S -> a | S S S | a b", ["mixed"]),
    ("no-nongenerating", "S -> a | A; B -> b", ["nongenerating"]),
    ("no-unreachable", "S -> a | A; B -> b", ["unreachable"]),
]


@pytest.mark.parametrize(("form", "text", "reasons"), CASES)
def test_each_fault_is_found_and_explained(form, text, reasons):
    found = faults(grammar(text), form)
    assert [fault.reason for fault in found] == reasons
    assert len(violations(dict.fromkeys(found, form), {})) == len(reasons)


@pytest.mark.parametrize(("form", "text", "reasons"), CASES)
def test_the_definitions_agree_with_the_worked_cases(form, text, reasons):
    assert DEFINITIONS[form](grammar(text)) == (not reasons)


@settings(max_examples=300)
@given(grammars())
def test_faults_are_found_exactly_when_the_definition_is_broken(g):
    forms = [form for form in get_args(Form) if form != "unambiguous"]
    assert [form for form in forms if faults(g, form)] == broken_forms(g, forms)


def test_every_form_has_words_of_its_own():
    forms = get_args(Form)
    assert len({qualities([form]) for form in forms}) == len(forms)
    assert len({conventions([form], "drop")[0] for form in forms}) == len(forms)
