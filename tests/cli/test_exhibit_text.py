from grader.cli.exhibit_text import exhibit_lines
from grader.exercises.exhibits import AutomatonExhibit, CykCell, CykExhibit, ShownTransition, TreeExhibit
from grader.formal.parsing.cyk import parse_tree
from tests.support.grammars import grammar


def test_a_tree():
    tree = parse_tree(grammar("S -> A B; A -> a A | ε; B -> b"), ("a", "b"))
    assert exhibit_lines(TreeExhibit.of(tree)) == [
        "S",
        "├─ A",
        "│  ├─ a",
        "│  └─ A",
        "│     └─ ε",
        "└─ B",
        "   └─ b",
    ]


def test_a_marked_cyk_table():
    rows = [[CykCell(variables=["A", "B"], mark="wrong"), CykCell(variables=[])], [CykCell(variables=["S"])]]
    assert exhibit_lines(CykExhibit(word=["a", "b"], rows=rows))[:3] == [
        "length  a       b",
        "1       {A,B}!  {}",
        "2       {S}",
    ]


def test_an_automaton():
    edge = ShownTransition(source="p", label=[], target="q")
    exhibit = AutomatonExhibit(states=["p", "q"], starts=["p"], accepting=[], transitions=[edge])
    assert exhibit_lines(exhibit) == ["states: p, q", "start: p", "accept: none", "p  --ε-->  q"]
