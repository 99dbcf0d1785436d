from hypothesis import given

from grader.formal.grammar import Variable
from grader.formal.parsing.distance import Distances
from tests.support.derivations import successors
from tests.support.grammars import all_words, grammar, grammars, words_up_to

DEPTH = 5


@given(grammars())
def test_distances_agree_with_breadth_first_search(g):
    depth_of, forms = {}, {(g.start,)}
    for depth in range(DEPTH + 1):
        depth_of = dict.fromkeys(forms, depth) | depth_of
        forms = {after for form in forms for after in successors(g, form, "leftmost")}
    language = words_up_to(g, 3)
    for word in all_words("ab", 3):
        steps = Distances(g, word).steps_from((g.start,))
        assert (steps is not None) == (word in language)
        assert depth_of.get(word) == (steps if steps is not None and steps <= DEPTH else None)


def test_distance_from_a_form_part_way():
    distances = Distances(grammar("S -> a S b | ε"), tuple("aabb"))
    assert distances.steps_from(("a", Variable("S"), "b")) == 2
    assert distances.steps_from(tuple("aabb")) == 0
    assert distances.steps_from(("b", Variable("S"))) is None
