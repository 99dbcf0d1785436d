"""The server's diagrams of 40 states."""

from itertools import combinations
from random import Random

import pytest

from grader.exercises.exhibits import AutomatonExhibit, ShownTransition
from grader.web.drawing.automata import PAGE_WIDTH, draw_automaton

_RANDOM = Random(1)
MOVES = {
    "chain": [(n, "a", n + 1) for n in range(39)] + [(n, "b", n) for n in range(40)],
    "product": [(n, "a", (n + 8) % 40) for n in range(40)]
    + [(n, "b", n // 8 * 8 + (n + 1) % 8) for n in range(40)],
    "remainders": [(n, str(bit), (2 * n + bit) % 40) for n in range(40) for bit in (0, 1)],
    "random": [(n, symbol, _RANDOM.randrange(40)) for n in range(40) for symbol in "ab"],
}


def exhibit(moves):
    transitions = [ShownTransition(source=f"q{p}", label=[word], target=f"q{q}") for p, word, q in moves]
    states = [f"q{n}" for n in range(40)]
    return AutomatonExhibit(states=states, starts=["q0"], accepting=["q39"], transitions=transitions)


@pytest.mark.parametrize("name", MOVES)
def test_no_arrow_crosses_a_state_and_no_label_covers_another(name):
    drawing = draw_automaton(exhibit(MOVES[name]))
    circles, arrows = [state.circle for state in drawing.states], drawing.arrows[1:]
    assert drawing.size.real < 1.5 * PAGE_WIDTH
    assert all(abs(a.centre - b.centre) > a.radius + b.radius + 30 for a, b in combinations(circles, 2))
    for arrow in arrows:
        points = [arrow.at(t / 60) for t in range(61)] + [arrow.label_centre]
        assert not any(abs(point - centre) < radius - 1 for point in points for centre, radius in circles)
    assert not any(a.label_covers(b.label_centre, b.label_reach) for a, b in combinations(arrows, 2))


def test_states_that_their_author_drew_touching_are_drawn():
    touching = exhibit([(0, "a", 1)]).model_copy(update={"layout": "# layout: q0=0,0 q1=42,0 q0:q1=0"})
    drawing = draw_automaton(touching)
    assert [state.circle.centre for state in drawing.states[:2]] == [0, 42]
    assert drawing.arrows[1].head.startswith("21.0,0.0")


def test_states_of_one_column_that_an_arrow_joins_are_neighbours():
    moves = [(0, "a", 1), (0, "a", 2), (0, "a", 3), (3, "a", 1)]
    fan = exhibit(moves).model_copy(update={"states": ["q0", "q1", "q2", "q3"], "accepting": []})
    from_the_top = sorted(draw_automaton(fan).states[1:], key=lambda state: state.circle.centre.imag)
    assert [state.name.name for state in from_the_top] == ["q1", "q3", "q2"]
