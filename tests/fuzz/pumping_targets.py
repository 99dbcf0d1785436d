"""The fuzzer's target for pumping arguments, and for the answers of the kind `classify`."""

from contextlib import suppress

from grader.formal.budget import BudgetSpentError
from grader.formal.pumping.arguments import length_at
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.pumping.classifications import read_classification
from grader.notation.pumping.reading import read_argument
from grader.notation.pumping.writing import write_argument

SEEDS = [
    "word: a^p b^(p+p!)\npump: 1 + p!/|y|",
    "Let n be the pumping length. Take w = 0ⁿ1²ⁿ and pump down (i = 0).",
    "assume p >= 5\n$s = (ab)^{2p+1} \\# a^q \\in L$, where q is the first prime above p; i = xy^2z",
    "context-free\n---\nS -> a S b | ε\n---\nword: '('^p {()}^2\npump: 0, 2",
]
_ALPHABETS = ("ab#", "01", "()+=p", ("if", "else", "a"))


def pumping(data):
    try:
        text = decode(data)
    except NotationError:
        return
    _refuses_well(read_classification, text)
    for alphabet in _ALPHABETS:
        if reading := _refuses_well(read_argument, text, alphabet, "regular"):
            _assert_reads_back(reading.argument, alphabet)


def _refuses_well(read, text, *more):
    try:
        return read(text, *more)
    except NotationError as error:
        _assert_is_located(error, text)
        return None


def _assert_is_located(error, text):
    assert error.cause.encode()
    assert error.line is None or 1 <= error.line <= len(text.splitlines()) + 1, error


def _assert_reads_back(argument, alphabet):
    written = write_argument(argument, "regular", alphabet)
    # Definitions are written out in full, which can pass a limit on size.
    if len(written) < 60:
        again = read_argument(written, alphabet, "regular").argument
        with suppress(BudgetSpentError):
            assert length_at(again.word, 3) == length_at(argument.word, 3), written
        assert write_argument(again, "regular", alphabet) == written
