"""Each text is written as coursework often is, and must be read as its plain form is."""

import pytest

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.answers.derivations import read_derivations, symbols_of
from grader.notation.answers.lookahead import read_lookaheads
from grader.notation.answers.sets import read_variables
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.reading import read_automaton
from tests.support.grammars import grammar

GRAMMAR = grammar("S -> A B; A -> a A | ε; B -> b")
HEAD = "start: q0\nfinal: q1\n"
TABLE = "| State | a | b |\n|---|---|---|\n| →q0 | q0 | q1 |\n| *q1 | q1 | q1 |\n"
LINKS = "q0 -->|a| q0\nq0 -->|b| q1\nq1 -->|a,b| q1\n"
DIAGRAM = "stateDiagram-v2\n[*] --> q0\nq0 --> q0: a\nq0 --> q1: b\nq1 --> q1: a, b\n"
NODES = r"\node[state] (p) {q0}; \node[state,accepting] (q) {q1} edge[loop] node{a,b} ();"


def machine(text):
    found = read_automaton(text, "ab").automaton
    return set(found.starts), found.accepting, set(found.transitions)


@pytest.mark.parametrize(
    "text",
    [
        f"flowchart\ngo(((Start))) --> q0\n{LINKS}q1(((q1)))",
        f"graph LR\ni@{{ shape: sm-circ }} --> q0\n{LINKS}q1@{{ shape: dbl-circ }}",
        f"graph LR\ninicio --> q0\n{LINKS}q1 --> End",
        f"- **Start state:** q0\n- **Final states:** {{q1}}\n```mermaid\ngraph LR\n{LINKS}```\nIt needs a b.",
        f"```mermaid\n{DIAGRAM}note left of q1: accepting\n```".replace("\n", "\n> ").join(("> ", "")),
        f"{DIAGRAM}q1: q1 (final)",
        rf"{NODES} \draw[<-] (p) -- ++(-1,0); \begin{{scope}}[thick] \draw (p) edge node{{b}} (q);"
        r"\draw (p) .. controls (0,1) and (1,1) .. node{a} (p); \end{scope}",
        f"{HEAD}q0 -a-> q0 -b-> q1\nq1 -> q1: a or b",
        f"{HEAD}q0 -> q0 [a]\nq0 -> q1 [b]\nδ(q1,a) = δ(q1,b) = q1",
        f"{HEAD}- q0:\n  - on a → q0\n  - on b → q1\n- q1:\n  - on a, b → q1",
        f"{HEAD}q0: a → {{q0}}; b → {{q1}}\nState q1:\n  a, b -> q1",
        "- q0: no b seen yet (start)\n- q1: has seen b (final)\nq0 –a→ q0, q0 –b→ q1, q1 –a,b→ q1",
        f"{TABLE}(→ initial, * final)",
        "States: q0 (start), q1 (final)\nq0 -a-> q0\nq0 -b-> q1\nq1 -> q1 on a or b",
        f"{HEAD}q0: a -> q0\n    b -> q1\nq1 -a/b-> q1",
        f"{TABLE}(→ marks the start state, * marks accepting states)\nIt accepts the words with some b's.",
        TABLE.replace("→q0", "→q0 (no b yet)").replace("*q1", "q1 ✓"),
        "State | a | b | Type\nq0 | q0 | q1 | Start\nq1 | q1 | q1 | Final",
        "| From | Input | To |\n| →q0 | a | q0 |\n| | b | *q1 |\n| q1 | a, b | q1 |",
        r"\renewcommand{\arraystretch}{1.2}\begin{array}{ccc} & a & b \\ [2pt] \to q_0 & q_0 & q_1 \\"
        r"*q_1 & q_1 & q_1 \end{array}".replace("*", " *"),
        "#figure(table(stroke: none, columns: (auto,) * 3, [], [a], [b], [→ q0], [q0], [q1],\n"
        "[\\*q1], [q1], [q1]), caption: [Moves])",
    ],
)
def test_automata(text):
    assert machine(text) == machine(f"{HEAD}q0 a q0\nq0 b q1\nq1 a q1\nq1 b q1")


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}q0 a q1\n\nstart: p\nfinal: p\np a p",
        f"{HEAD}q0 b q1\nq1: loops on both symbols",
        f"{TABLE}Every other state accepts these words.",
        f"```mermaid\n{DIAGRAM}q1 --> [*]\n```\nThe state q0 is accepting too.",
        rf"\begin{{scope}}[<-] {NODES} \end{{scope}}",
    ],
)
def test_what_may_change_the_automaton_is_not_passed_over(text):
    with pytest.raises(NotationError):
        machine(text)


def test_a_target_in_the_other_case_is_not_taken_for_a_dead_state():
    text = TABLE.replace("q0 | q1 |", "q0 | Q1 |")
    with pytest.raises(NotationError, match="no row, but q1 has") as caught:
        machine(text)
    same, another = caught.value.readings_of(text).values()
    assert same == TABLE
    assert "Q1" in read_automaton(another, "ab").automaton.states


@pytest.mark.parametrize(
    "text",
    [
        "S => AB    S -> AB\n=> aAB    A -> aA\n=> aB    A -> ε\n=> ab    B -> b",
        "S → AB   S → AB\n→ aAB   A → aA\n→ aB   A → ε\n→ ab   B → b",
        "S -> AB\nA -> aA | ε\nB -> b\n\nS => AB => aAB => aB => ab ∈ L(G)",
        "S -> A B\n-> a A B\n-> a B -> a b",
    ],
)
def test_derivations(text):
    (found,), (plain,) = (read_derivations(t, GRAMMAR) for t in (text, "S => AB => aAB => aB => ab"))
    assert symbols_of(found) == symbols_of(plain)


@pytest.mark.parametrize(
    "text",
    [
        "Length 1:\nT[0][0] = {A}, T[1][1] = {B}\nLength 2:\nT[0][1] = {S, A}",
        "T[0,1] = {A}\nT[1,2] = {B}\nT[0,2] = {S, A}\nSo the word is derived.",
        "a: {A}\nb: {B}\nab: {S, A}",
        "| A | S<br>A |\n| | B |",
        "\\begin{array}{cc}\nS,A \\\\ [1ex] % top\nA & B\n\\end{array}",
    ],
)
def test_cyk_tables(text):
    table = read_cyk_table(text, GRAMMAR, ("a", "b"))
    assert [[{v.name for v in cell.variables} for cell in row] for row in table] == [
        [{"A"}, {"B"}],
        [{*"SA"}],
    ]


@pytest.mark.parametrize(
    "text",
    ["FIRST(A) = FIRST(aA) = {a, ''}", "FIRST(A) = {a, #} (as A is nullable)", '$"First"(A) = {a, e}$'],
)
def test_first_sets(text):
    assert read_lookaheads(text, GRAMMAR, "first") == {Variable("A"): {"a", None}}


@pytest.mark.parametrize(
    "text", ["| X | Nullable |\n|-|-|\n| S | no |\n| A | yes |", "nullable(A) = true", "V_null = {A}"]
)
def test_nullable_variables(text):
    assert read_variables(text, GRAMMAR, "nullable") == {Variable("A")}


@pytest.mark.parametrize(
    "text", ['r"(a|b)*a"', "R.E = (a|b)*a", "(a|b)*a — words ending in a", "(a|b)*a\nExplanation: a ends it."]
)
def test_expressions(text):
    assert read_regex(text, "ab").regex == read_regex("(a|b)*a", "ab").regex


def test_a_name_with_a_bar_is_written_as_it_is():
    start, odd = Variable("S"), Variable("a|b")
    written = write_grammar(given := Grammar(start, (Rule(start, (odd, odd)), Rule(odd, ("a",)))))
    assert "<a|b> <a|b>" in written
    assert read_grammar(written).grammar == given


def test_a_state_is_one_state_however_it_is_marked_up():
    assert machine("δ a\n->p {p;q}\n*q -") == machine("δ a\n->p {p,q}\n*q -")
    assert machine("δ a\n->p q_f\n*q_{f} -") == machine("δ a\n->p qf\n*qf -")


@pytest.mark.parametrize("text", ["δ a\n->{p} {p,q}\n*{q} -", "δ a\n->q0 q1q0\n*q0q1 -"])
def test_a_doubtful_target_with_no_row_is_sent_back(text):
    with pytest.raises(NotationError, match="has no row"):
        machine(text)


@pytest.mark.parametrize(
    "text",
    [
        "E -> E * E  (E -> E * E)\n-> 1 * E  (E -> 1)\n-> 1 * 1  (E -> 1)",
        "E ⇒¹ E * E ⇒₁ **1** * E ⇒ 1 * **1**\nTherefore E =>* 1 * 1",
        "| Rule | Form |\n| E → E*E | E * E |\n| E → 1 | 1 * E |\n| E → 1 | 1 * 1 |",
    ],
)
def test_notes_on_steps_are_not_taken_for_terminals(text):
    products = grammar("E -> E * E | ( E ) | 1")
    (found,), (plain,) = (read_derivations(t, products) for t in (text, "E => E*E => 1*E => 1*1"))
    assert symbols_of(found) == symbols_of(plain)


def test_words_in_an_expression_are_not_taken_for_symbols():
    for text in ("'a*+ε'", "so a* v Є", "a* + ∈"):
        assert read_regex(text, "ab").regex == read_regex("a*+ε", "ab").regex
    with pytest.raises(NotationError) as caught:
        read_regex("a + null", "ab")
    assert list(caught.value.readings_of("a + null").values()) == ["a + ε", "a + ∅"]


@pytest.mark.parametrize("table", [TABLE, "δ a b\n->q0 q0 q1\n*q1 q1 q1\n"])
def test_two_tables_are_not_merged_into_one_automaton(table):
    with pytest.raises(NotationError, match="second table"):
        machine(f"{table}\n{table.replace('q', 'p')}")
