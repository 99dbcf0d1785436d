"""The fuzzers' targets for Turing machines and traces."""

from contextlib import suppress
from functools import cache

from grader.exercises.loading import build_assignment
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.turing.reading import read_turing_machine
from grader.notation.turing.writing import write_turing_machine

_MACHINE = "start: q0\nfinal: q1\nq0 -> q0: a -> X, R\nq0 -> q1: b -> b, L\nq0 -> q1: _ -> _, S"
_TRACED = (
    {"automaton": "start: p\nfinal: q\np -a-> q\nq -b-> p"},
    {"automaton": "start: p\nfinal: q\np -a,b-> p\np -ε-> q"},
    {"pda": "start: p\nfinal: q\np -> p: a, ε -> A\np -> q: b, A -> ε"},
    {"machine": _MACHINE},
    {"grammar": "S -> a S b | ε"},
)


def turing(data):
    for alphabet in (None, "ab", "()|#"):
        try:
            text = decode(data)
            machine = read_turing_machine(text, alphabet).machine
        except NotationError as error:
            error.cause.encode()  # A message must be text that can be stored.
            continue
        if "<" not in text:  # A JFLAP file may have names that cannot be typed. It is then kept as it is.
            again = read_turing_machine(write_turing_machine(machine), alphabet).machine
            assert (again.start, again.accepting, again.rejecting) == (
                machine.start,
                machine.accepting,
                machine.rejecting,
            )
            assert again.transitions == machine.transitions


@cache
def _traces():
    return [build_assignment({"title": "A run", "kind": "trace", "word": "ab", **keys}) for keys in _TRACED]


def trace(data):
    with suppress(NotationError):
        text = decode(data)
        for assignment in _traces():
            report = assignment.grade(text)
            assert report.model_dump_json()
            assert report.verdict == "unreadable" or assignment.preview(text).summary


TURING_TARGETS = {"turing": turing, "trace": trace}
TURING_SEEDS = {
    "turing": [
        _MACHINE,
        "start: p\nblank: B\nreject: r\nδ(p, a) = {(p, B, R), (r, a, L)}\n(p, b, q, b, S)",
        "start: p\ntapes: 2\np -a; b, R | _; a, L-> q\nδ(p, a, b) = (q, a, b, R, N)",
        "| δ | a | _ |\n|--|--|--|\n| ->p | (p,a,R) | q,_,L |\n| *q | - | |",
        '<structure><type>turing</type><block id="0" name="p"><initial/></block><transition><from>0</from>'
        "<to>0</to><read>!a</read><write>~</write><move>R</move></transition></structure>",
    ],
    "trace": [
        "p -a-> q -b-> p",
        "{p, q}, ({p,q}, b) |- ∅ accept",
        "(p, ab, Z) ⊢ (p, b, AZ)\nq | ε | Z",
        "q_0ab ⊢ X q₀ b\n2. [q1]Xb□",
        "Phase 1: aSb, λ\nRound 2\nS => aSb => ab",
    ],
}
