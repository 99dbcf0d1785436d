"""Seeds for the fuzzers of drawn machines and of parse trees. `targets` has the checks."""

from tests.notation.drawings import FORMATS

DRAWING_SEEDS = [write(2, {1}, [(0, "a", 1), (1, "ε", 1)]) for write in FORMATS]
TABLE_SEEDS = [
    "| State | a | Accepting? |\n|---|---|---|\n| ->**p** | p q | no |\n| q (final) | | yes |",
    "M = ({p, q}, {a}, δ, p, {q})\nδ = {(p,a,q), ((q,a),p)}\nq is the final state",
    "<table><tr><td></td><td>a</td></tr><tr><td>->*q<sub>0</sub></td><td>q0</td></tr></table>",
    "#table(columns: 2, [], [a], [$-> * q_0$], [$q_0$])",
]
TREE_SEEDS = ["[S a [S [A ε] [X1 b]] b]", "S(a, S(A(a) X1(b)), b)", r"\Tree [.S [.A a ] [.X1 b ] ]"]
