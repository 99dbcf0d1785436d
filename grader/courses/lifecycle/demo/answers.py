"""What the made-up class writes: for a few ready-made assignments, a right answer and its usual slips."""

from typing import NamedTuple


class Slip(NamedTuple):
    """A mistake: the edits that turn the right answer into a wrong one, and the share who make it."""

    share: float
    edits: dict[str, str]

    def made_in(self, answer: str) -> str:
        for right, wrong in self.edits.items():
            answer = answer.replace(right, wrong)
        return answer


class Script(NamedTuple):
    name: str  # the end of the assignment's file name
    days_ago: int  # when most of the class worked on it
    right: str
    slips: list[Slip]
    helpers: str = ""  # variables that each student names in their own way
    undecided: str = ""  # an answer for the review list


FEATURED = Script(
    "chomsky-normal-form",
    2,
    "S -> X T | A B | Y Z | A Z | c\nT -> S Y\nA -> X A | a\nB -> Y Z | A Z | c\nX -> a\nY -> b\nZ -> c\n",
    [
        Slip(0.25, {" | Y Z | A Z | c\nT": "\nT", "A | a": "A | ε", "A Z | c": "A Z"}),  # an ε-rule left in
        Slip(0.25, {"S -> X T": "S -> X S Y", "T -> S Y\n": ""}),  # a right side left too long
        Slip(0.5, {"A Z | c\n": "A Z\n"}),  # B -> A c without its nullable A
        Slip(0.3, {"A B | Y Z | A Z | c": "A B | B"}),  # a unit rule left in
        Slip(0.25, {"A B | Y Z |": "A B |"}),  # only some of B's rules in place of S -> B
        Slip(0.2, {"Y -> b\n": ""}),  # a terminal's variable without its rule
    ],
    helpers="TXYZ",
)

# Answers that wait to be marked: a full proof, one without a base case, and one of a single inclusion.
WRITTEN_NAME = "prove-a-grammar-right"
PROOFS = [
    "**Derived words have this form.** By induction on the steps. One step gives $a^0 b^0$. Otherwise the "
    "word is $a v b$, where $v = a^n b^n$ has a shorter derivation.\n\n"
    "**All such words are derived.** Use the first rule $n$ times, and then the second.",
    "If $S$ derives $a^n b^n$, then it derives $a^{n+1} b^{n+1}$ by the first rule. Conversely, each step "
    "adds one $a$ on the left and one $b$ on the right.",
    "For $a^n b^n$, use the first rule $n$ times and then the second. So the grammar is right.",
]

SCRIPTS = [
    Script(
        "matching-counts",
        14,
        "S -> a S b b | a b b\n",
        [Slip(0.45, {"| a b b": "| ε"}), Slip(0.2, {"a S b b": "a b b S"}), Slip(0.1, {"->": "is"})],
        # Right, but its extra rule derives only a word longer than the comparison checks.
        undecided="S -> a S b b | a b b | A B B\n"
        "A -> C C C C C C\nC -> D D D D D D\nD -> a a a a a a\n"
        "B -> E E E E E E\nE -> F F F F F F\nF -> b b b b b b\n",
    ),
    Script("nullable-variables", 8, "{A, B, C, E}", [Slip(0.4, {", E": ""}), Slip(0.2, {"{": "{S, "})]),
    Script(
        "remove-epsilon-rules",
        7,
        "S -> A c B A | c B A | A c A | A c B | c A | c B | A c | c\n"
        "A -> a A | a | B B | B\nB -> b B d | b d\n",
        [
            Slip(0.45, {" | A c | c\n": " | A c\n"}),  # the case with all three left out
            Slip(0.3, {"a A | a |": "a A |"}),  # A is nullable only through B
            Slip(0.15, {"| b d\n": "| b d | ε\n"}),
        ],
    ),
    Script(
        "remove-unit-rules",
        5,
        "S -> 0 S 1 | 1 C | 0 0 | 2 C | 2\nC -> 2 C | 2\n",
        [
            Slip(0.55, {"0 0 | 2 C | 2": "0 0"}),  # the chain S, A, B, C followed only to B
            Slip(0.2, {"1 C | 0 0": "1 C"}),
        ],
    ),
    FEATURED,
]
