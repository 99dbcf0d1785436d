from hypothesis import given

from grader.formal.first_follow import first_sets, follow_sets
from grader.formal.grammar import Variable
from grader.formal.symbols import generating, nullable, nullable_rounds, reachable, unit_pairs, useless
from tests.support.grammars import grammar, grammars
from tests.support.oracles import for_pyformlang


def names(variables):
    return {variable.name for variable in variables}


@given(grammars())
def test_markings_agree_with_pyformlang(g):
    other = for_pyformlang(g)

    def theirs(symbols):
        return {symbol.value for symbol in symbols} & names(g.variables)

    assert names(nullable(g)) == theirs(other.get_nullable_symbols())
    assert names(generating(g)) == theirs(other.get_generating_symbols())
    assert names(reachable(g)) == theirs(other.get_reachable_symbols())
    useful = theirs(rule.head for rule in other.remove_useless_symbols().productions)
    assert names(useless(g)) == names(g.variables) - useful
    assert {(a.name, b.name) for a, b in unit_pairs(g)} == {
        (a.value, b.value) for a, b in other.get_unit_pairs()
    }


def test_a_round_uses_only_earlier_rounds():
    rounds = nullable_rounds(grammar("C -> ε; B -> C C; A -> B | a; D -> ε"))
    assert [names(found) for found in rounds] == [{"C", "D"}, {"B"}, {"A"}]


def test_first_and_follow_of_an_expression_grammar():
    g = grammar("E -> T R; R -> + T R | ε; T -> F Q; Q -> * F Q | ε; F -> ( E ) | x; U -> E u")
    first, follow = first_sets(g), follow_sets(g)
    assert [first[Variable(name)] for name in "ERQ"] == [{"(", "x"}, {"+"}, {"*"}]
    assert [follow[Variable(name)] for name in "RTFU"] == [
        {")", None},
        {"+", ")", None},
        {"*", "+", ")", None},
        set(),
    ]


def test_first_and_follow_look_past_nullable_variables():
    g = grammar("S -> A B c A; A -> a | ε; B -> b | ε")
    assert first_sets(g)[Variable("S")] == {"a", "b", "c"}
    assert follow_sets(g)[Variable("A")] == {"b", "c", None}
