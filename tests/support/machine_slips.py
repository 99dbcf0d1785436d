"""Simulated students for the kind `regular`: right answers, made up, with random slips in them.

It works on plain text and tuples, and shares no code with the repair searches.
"""

import re
from typing import NamedTuple

# Written with | and no needless brackets, as reports show them, so that positions can be compared.
EXPRESSIONS = (
    "(a|b)*ab(a|b)*ba",
    "a*ba*ba*",
    "(aa|bb|(ab|ba)(aa|bb)*(ab|ba))*",
    "(b|ab)*(a|ε)",
    "(a|b(ab*a)*b)*",
    "a(a|b)*a|b(a|b)*b|a|b",
    "(ab|b)*a(a|b)",
    "((a|b)(a|b)(a|b))*a",
    "c*(a|bc*)*ba",
    "(a|b|c)*abc",
    "a(bb)*c|b(aa)*c",
    "b*(abb*)*aa(b|ba)*",
)
NFAS = (
    ("s", "z", "s a s, s b s, s a x, x b y, y b z, z a z, z b z"),
    ("s", "z", "s a s, s b s, s a x, x a y, x b y, y a z, y b z"),
    ("s", "p u", "s ε p, s ε u, p a q, q a p, p b p, q b q, u a u, u b v, v a v, v b w, w a w, w b u"),
    ("s", "z", "s a x, x b s, s b s, s a y, y a z, y b z"),
    ("s", "z", "s a s, s b s, s a x, x a z, s b y, y b z, z a z, z b z"),
    ("s", "y z", "s a x, x b s, x ε y, y c y, y a z, z b x, s c z"),
)
GRAPHS = (
    ("s", "z", "s ab s, s b x, x ba x, x aa s, x bb z"),
    ("s", "x y", "s ab s, s b x, x aa y, y ba x, y b s, y ab y"),
    ("s", "s", "s aa s, s bb s, s ab x, s ba x, x aa x, x bb x, x ab s, x ba s"),
)


class Machine(NamedTuple):
    start: str
    final: tuple[str, ...]
    edges: tuple[tuple[str, str, str], ...]

    @classmethod
    def of(cls, start, final, edges):
        return cls(start, tuple(final.split()), tuple(tuple(edge.split()) for edge in edges.split(",")))

    @property
    def states(self):
        return sorted({self.start, *self.final, *(state for p, _, q in self.edges for state in (p, q))})

    @property
    def letters(self):
        return sorted({letter for _, label, _ in self.edges for letter in label} - {"ε"})

    @property
    def text(self):
        lines = [f"start: {self.start}", f"final: {', '.join(self.final) or 'none'}"]
        return "\n".join(lines + [f"{p} -{label}-> {q}" for p, label, q in self.edges])


def random_dfa(random, size, letters="ab"):
    """Complete and minimal."""
    names = [f"q{n}" for n in range(size)]
    while True:
        goes = {(p, letter): random.choice(names) for p in names for letter in letters}
        final = tuple(random.sample(names, random.randint(1, size - 1)))
        reached, kind = {"q0"}, {p: p in final for p in names}
        for _ in names:
            reached |= {q for (p, _), q in goes.items() if p in reached}
            rows = {p: (kind[p], *(kind[goes[p, letter]] for letter in letters)) for p in names}
            kind = {p: sorted(rows.values()).index(rows[p]) for p in names}
        if len(reached) == len(set(kind.values())) == size:
            return Machine("q0", final, tuple((p, letter, q) for (p, letter), q in goes.items()))


def slipped_machine(right, count, random, *, extra_edges):
    """The answer, and for each slip the codes that fit it and a text that its cause must quote."""
    start, final, edges, made = right.start, list(right.final), list(right.edges), []
    kinds = ["target"] * 4 + ["forgotten", "label", "acceptance", "acceptance", "start", "name"]
    kinds += ["extra"] * 2 * extra_edges
    flips = random.sample(right.states, len(right.states))
    for index, edge in random.sample(list(enumerate(edges)), count):
        p, label, q = edge
        kind = random.choice(kinds)
        if kind == "acceptance":
            state = flips.pop()
            final = [s for s in final if s != state] if state in final else [*final, state]
            made.append(({"wrong-acceptance"}, f"`{state}`"))
        elif kind == "start":
            start = random.choice([s for s in right.states if s != right.start])
            made.append(({"wrong-start"}, ""))
        elif kind == "forgotten":
            edges[index] = None
            made.append(({"missing-transition"}, f"`{p}`"))
        elif kind == "name":
            edges[index] = (p.upper(), label, q) if random.random() < 0.5 else (p, label, q.upper())
            made.append(({"typo"}, f"`{next(s for s in edges[index][::2] if s.isupper())}`"))
            made.append(({"wrong-transition"}, "`{} -{}-> {}` is".format(*edges[index])))
        else:
            if kind == "label":
                spot = random.randrange(len(label))
                letter = random.choice([x for x in right.letters if x != label[spot]])
                wrong = p, label[:spot] + letter + label[spot + 1 :], q
            else:
                wrong = p, label, random.choice([s for s in right.states if s != q])
            if kind == "extra":
                edges.append(wrong)
            else:
                edges[index] = wrong
            made.append(({"wrong-transition"}, "`{} -{}-> {}` is".format(*wrong)))
            if edges.count(wrong) > 1:  # What is left of the slip is a gap.
                made.append(({"missing-transition"}, f"`{p}`"))
    return Machine(start, tuple(final), tuple(dict.fromkeys(filter(None, edges)))), made


def slipped_expression(right, count, random):
    """The answer, and the position in it of each slip."""
    letters = sorted(set(right) & set("abc"))
    while True:
        cells, spots = list(right), random.sample(range(len(right)), count)
        for spot in spots:
            sign, other = right[spot], random.choice([x for x in letters if x != right[spot]])
            if sign == "*":
                cells[spot] = ""
            elif sign == "|":
                cells[spot] = random.choice(["", "|" + other])
            elif sign == "(":
                cells[spot] = cells[_partner(right, spot)] = ""
            elif sign == ")":
                cells[spot] = random.choice([")*", ")" + other])
            else:
                cells[spot] = random.choice([other, other, "", sign + other, sign + "*"])
        text = "".join(cells)
        if text.count("(") == text.count(")") and not re.search(r"(^|[(|])($|[)|*])|\*\*", text):
            return text, [
                len("".join(cells[:spot])) for spot in range(len(right)) if cells[spot] != right[spot]
            ]


def _partner(text, opening):
    closed = (
        n
        for n in range(opening, len(text))
        if text.count("(", opening, n + 1) == text.count(")", opening, n + 1)
    )
    return next(closed)
