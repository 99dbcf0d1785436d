from itertools import combinations, pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.exhibits import AutomatonExhibit, Glyph, ShownTransition, TreeExhibit, TreeNode
from grader.formal.grammar import ParseTree, Variable
from grader.web.drawing.automata import MOST_STATES, draw_automaton
from grader.web.drawing.symbols import label_width
from grader.web.drawing.trees import MOST_LEVELS, MOST_NODES, draw_tree

VARIABLES = st.sampled_from(["S", "X_{12}", "noun phrase"]).map(Variable)
SUBTREES = st.recursive(
    st.sampled_from(["a", "while"]),
    lambda below: st.builds(ParseTree, VARIABLES, st.lists(below, max_size=4).map(tuple)),
    max_leaves=25,
)


@given(st.builds(ParseTree, VARIABLES, st.tuples(SUBTREES, SUBTREES)))
def test_a_tree_reads_left_to_right_and_no_labels_overlap(tree):
    drawing = draw_tree(TreeExhibit.of(tree))
    leaves = sorted((n for n in drawing.nodes if n.symbol and not n.symbol.variable), key=lambda n: n.x)
    assert tuple(leaf.symbol.name for leaf in leaves) == tree.word
    for left, right in pairwise(sorted(drawing.nodes, key=lambda node: (node.y, node.x))):
        if left.y == right.y:
            assert right.x - left.x >= (label_width(left.symbol) + label_width(right.symbol)) / 2
    assert all(0 < node.x < drawing.width and 0 < node.y < drawing.height for node in drawing.nodes)


def tree_of_depths(depths):
    return TreeExhibit(nodes=[TreeNode(symbol=Glyph(name="A", variable=True), depth=d) for d in depths])


def test_a_deep_tree_is_cut_and_says_so():
    drawing = draw_tree(tree_of_depths(range(5000)))
    assert drawing.left_out == 5000 - MOST_LEVELS
    assert [node.cut for node in drawing.nodes] == [False] * (MOST_LEVELS - 1) + [True]


def test_a_wide_tree_is_cut_at_a_whole_level():
    drawing = draw_tree(tree_of_depths([0, 1, *[2] * MOST_NODES, 1, 2]))
    assert [node.cut for node in drawing.nodes] == [False, True, True]


def automaton(size, moves):
    transitions = [ShownTransition(source=f"q{p}", label=list(word), target=f"q{q}") for p, word, q in moves]
    states = [f"q{n}" for n in range(size)]
    return AutomatonExhibit(states=states, starts=["q0"], accepting=states[-1:], transitions=transitions)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(0, 5), st.sampled_from(["", "a", "b"]), st.integers(0, 5)), max_size=10)
)
def test_arrows_join_the_right_states_and_pass_through_no_other(moves):
    drawing = draw_automaton(automaton(6, moves))

    def state_at(point):
        return next(
            (s.name.name for s in drawing.states if abs(point - s.circle.centre) < s.circle.radius + 1), None
        )

    drawn = set()
    for arrow in drawing.arrows[1:]:
        source, target = state_at(arrow.at(0)), state_at(arrow.at(1))
        drawn |= {(source, word, target) for word in arrow.label.split(",")}
        assert {state_at(arrow.at(t / 100)) for t in range(101)} <= {source, target, None}
    assert drawn == {(f"q{p}", word or "ε", f"q{q}") for p, word, q in moves}
    for one, other in combinations(drawing.states, 2):
        assert abs(one.circle.centre - other.circle.centre) > one.circle.radius + other.circle.radius


def test_a_large_automaton_gets_no_diagram():
    assert draw_automaton(automaton(MOST_STATES + 1, [])) is None
