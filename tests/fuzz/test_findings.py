"""Inputs on which a fuzzer's target once failed."""

import pytest

from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize(
    ("target", "text"),
    [
        ("grammar", "S -> aX_\nX_ -> b"),
        ("grammar", "S -> X_2\nX_2 -> a\nX_2b -> SS"),
        ("grammar", "Rest -> Rest | Re | st"),
        ("grammar", "S -> B' \" A\" a | B' B'"),
        ("automaton", 'start: p\nfinal: p\np a q"\'"'),
    ],
)
def test_what_was_read_is_written_so_that_it_reads_back(target, text):
    TARGETS[target](text.encode())
