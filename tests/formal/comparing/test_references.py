import os
import subprocess
import sys
from dataclasses import astuple
from pathlib import Path

import pytest

from grader.formal.comparing import references
from grader.formal.comparing.agreement import agreement
from grader.formal.comparing.comparison import compare, reachable_length
from grader.formal.comparing.references import forget_references, prepared
from grader.formal.word_sets.word_table import WordTable
from tests.support.answers import LANGUAGES
from tests.support.deep_mistakes import palindromes
from tests.support.grammars import grammar

REFERENCE, ANSWER = LANGUAGES["not of the form ww"]

REPORTS = """
from itertools import islice
from grader.formal.comparing.comparison import compare
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import assignment_for, slipped_answers
from tests.support.deep_mistakes import deep_mistakes

for attempt in islice(slipped_answers(each=1), 0, None, 25):
    assignment = assignment_for(attempt.reference, (*attempt.forms, "unambiguous"))
    print(assignment.grade(write_grammar(attempt.answer)).model_dump_json())
for mistake in islice(deep_mistakes(lengths=[30]), 0, None, 3):
    print(compare(mistake.reference, mistake.answer, 8, effort=0.02))
"""


@pytest.fixture(autouse=True)
def nothing_remembered():
    forget_references()


def outcome():
    """With so little work that the length reached shows every unit of it."""
    return astuple(compare(REFERENCE, ANSWER, effort=0.02)), agreement(REFERENCE, ANSWER)


def test_a_result_does_not_depend_on_what_was_compared_before():
    first = outcome()
    assert outcome() == first
    forget_references()
    compare(REFERENCE, grammar("S -> z"))
    reachable_length(REFERENCE, 22)
    assert outcome() == first


def test_a_reference_that_was_interrupted_costs_the_same_afterwards(monkeypatch):
    first, fill = outcome(), WordTable._fill
    forget_references()

    def interrupted(table, length):
        words = fill(table, length)
        if length == 9:
            raise KeyboardInterrupt
        return words

    with monkeypatch.context() as patch:
        patch.setattr(WordTable, "_fill", interrupted)
        with pytest.raises(KeyboardInterrupt):
            reachable_length(REFERENCE, 16)
    assert outcome() == first


def test_reports_do_not_depend_on_the_hash_seed():
    def reports(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONUTF8": "1"}
        return subprocess.check_output(
            [sys.executable, "-c", REPORTS], env=environment, cwd=Path(__file__).parents[3]
        )

    first = reports("1")
    assert len(first.splitlines()) > 10
    assert reports("2") == first


def test_a_reference_is_prepared_once_and_the_least_used_are_forgotten():
    kept, forgotten = prepared(REFERENCE), prepared(ANSWER)
    for n in range(100):
        prepared(grammar(f"S -> t{n}"))
        assert prepared(REFERENCE) is kept
    assert prepared(ANSWER) is not forgotten


def test_costly_references_are_forgotten_sooner(monkeypatch):
    monkeypatch.setattr(references, "_CACHED_WORK", 50_000)
    costly = prepared(grammar(palindromes("abc")))
    prepared(REFERENCE)
    assert prepared(costly.grammar) is costly
    costly.words(16)
    prepared(REFERENCE)
    assert prepared(costly.grammar) is not costly
