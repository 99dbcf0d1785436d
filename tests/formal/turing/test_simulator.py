"""Runs of Turing machines, compared with automata-lib's."""

from itertools import islice

import pytest
from automata.base.exceptions import RejectionException
from automata.tm.dtm import DTM
from automata.tm.mntm import MNTM
from automata.tm.ntm import NTM
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.turing.configurations import replay
from grader.formal.turing.machine import BLANK, Instruction, TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import simulate
from tests.support.turing_machines import machine, typed

SYMBOLS, STATES = ("a", "b", BLANK), ("p", "q", "r")
WORDS = st.text("ab", max_size=5)


@st.composite
def machines(draw, tapes=1, choices=0):
    """Drawn from one seed, since drawing each field takes longer than the runs."""
    random = draw(st.randoms(use_true_random=True))

    def move(state, read):
        write, directions = (tuple(random.choices(options, k=tapes)) for options in (SYMBOLS, "LLRRS"))
        return Instruction(state, read, random.choice((*STATES * 3, "f")), write, directions)

    reads = [(a,) if tapes == 1 else (a, b) for a in SYMBOLS for b in SYMBOLS[: 1 if tapes == 1 else 3]]
    moves = [move(state, read) for state in STATES for read in reads if random.random() < 0.9 or state == "p"]
    moves += [move(*random.choice(moves)[:2]) for _ in range(choices)]
    return TuringMachine.of("p", ["f"], moves, states=STATES)


def run_of(ours, word, limit=1_000, budget=50_000_000):
    program = Program(ours, "ab")
    return program, simulate(program, tuple(word), limit, Budget(budget))


def theirs(sort, ours, value):
    table = {state: {} for state in STATES}
    for (state, read), moves in ours.applicable.items():
        table[state][read if sort is MNTM else read[0]] = value(moves)
    keys = {"n_tapes": ours.tapes} if sort is MNTM else {}
    return sort(
        states={*STATES, "f"},
        input_symbols={"a", "b"},
        tape_symbols=set(SYMBOLS),
        transitions=table,
        initial_state="p",
        blank_symbol=BLANK,
        final_states={"f"},
        **keys,
    )


def triple(move):
    return move.target, move.write[0], move.directions[0].replace("S", "N")


def their_run(automaton, word, most):
    """How automata-lib's run ends, or None if it does not within so many steps, and its steps."""
    steps = []
    try:
        for step in islice(automaton.read_input_stepwise(word), most):
            steps.append(step)
            if isinstance(step, set) and len(step) > 60:
                return None, steps
    except RejectionException:
        return "rejects", steps
    return "accepts" if len(steps) < most else None, steps


@settings(max_examples=250)
@given(machines(), WORDS)
def test_a_deterministic_run_is_that_of_automata_lib(ours, word):
    ending, steps = their_run(theirs(DTM, ours, lambda moves: triple(moves[0])), word, 400)
    program, run = run_of(ours, word, limit=398)
    if ending is None:
        assert run.ending in ("loops", "unfinished")
        return
    assert (run.ending, run.branch.steps) == (ending, len(steps) - 1)
    assert "".join(run.output(program)) == "".join(steps[-1].tape.tape).strip(BLANK)
    configurations, _ = replay(ours, tuple(word), [], 400)
    assert configurations[-1] == program.configuration(run.branch)
    assert [(c.state, *c.scanned) for c in configurations] == [(c.state, c.tape.read_symbol()) for c in steps]


@settings(max_examples=120)
@given(machines(choices=2), WORDS)
def test_a_nondeterministic_run_ends_as_in_automata_lib(ours, word):
    ending, steps = their_run(theirs(NTM, ours, lambda moves: set(map(triple, moves))), word, 25)
    try:
        _, run = run_of(ours, word, limit=30, budget=300_000)
    except BudgetSpentError:
        return
    if ending:
        assert run.ending == ending
    elif run.ending == "rejects":
        assert run.branch.steps >= len(steps) - 2
    if run.ending == "accepts":
        assert replay(ours, tuple(word), run.choices, run.branch.steps)[0][-1].state == "f"


@settings(max_examples=120)
@given(machines(tapes=2), WORDS)
def test_a_run_on_two_tapes_ends_as_in_automata_lib(ours, word):
    def value(moves):
        return [
            (m.target, tuple(zip(m.write, "".join(m.directions).replace("S", "N"), strict=True)))
            for m in moves
        ]

    ending, _ = their_run(theirs(MNTM, ours, value), word, 150)
    assert run_of(ours, word, limit=148)[1].ending in ([ending] if ending else ["loops", "unfinished"])


@settings(max_examples=200)
@given(st.one_of(machines(), machines(tapes=2)), WORDS, st.integers(1, 12))
def test_a_machine_said_to_loop_does_not_halt_later(ours, word, limit):
    if run_of(ours, word, limit)[1].ending == "loops":
        later = simulate(Program(ours, "ab"), tuple(word), 500, Budget(10**6), seek_loops=False)
        assert later.ending == "unfinished"


@pytest.mark.parametrize(
    ("rows", "ending"),
    [
        ("q0 a a S q0, q0 b b S f", "loops"),
        ("q0 a a R q1, q1 _ _ L q0, q0 b b S f", "loops"),
        ("q0 a a L q0, q0 _ _ L q0, q0 b b S f", "loops"),
        ("q0 a a R q0, q0 _ X R q1, q1 _ Y L q2, q2 X X R q2, q2 Y Y R q0, q0 b b S f", "loops"),
        ("q0 a a S q0, q0 a a R q1, q0 b b S f", "loops"),
        ("q0 a a S q0, q0 a a R f", "accepts"),
        ("q0 a a R q0, q0 _ a L q1, q1 a a L q1, q1 _ a R q0, q0 b b S f", "unfinished"),
        ("q0 a a R q0, q0 _ a R q0, q0 _ b R q0, q0 b b S f", "unfinished"),
        (
            "q0 a a R q1, q0 a a S q2, q1 _ a L q3, q3 a a L q3, q3 _ a R q1, q1 a a R q1, q2 a a S f",
            "accepts",
        ),
    ],
    ids=[
        "stays",
        "steps to and fro",
        "walks left",
        "floods with a back step",
        "a choice leads back",
        "one choice accepts",
        "sweeps ever wider",
        "branches without end",
        "an endless branch hides no other",
    ],
)
def test_machines_that_do_not_halt(rows, ending):
    assert run_of(machine(typed(rows)), "a")[1].ending == ending


def test_a_long_walk_over_the_input_is_no_loop():
    walker = machine(typed("q0 a a R q0, q0 _ _ S f"))
    assert [run_of(walker, "a" * 999, limit)[1].ending for limit in (999, 1_000)] == ["unfinished", "accepts"]
