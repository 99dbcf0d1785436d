"""Textbook pushdown automata with a grammar for each, random ones, and a simulation by brute force."""

import re
from itertools import product, zip_longest
from typing import NamedTuple

from hypothesis import strategies as st

from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Move, Pda


class Textbook(NamedTuple):
    grammar: str
    answer: str
    accept: str = "final-state"
    stack_start: str = "Z"

    @property
    def keys(self) -> dict[str, object]:
        return {
            "kind": "pda",
            "grammar": self.grammar,
            "hidden": True,
            "accept": self.accept,
            "stack_start": self.stack_start,
        }


def typed(final: str, moves: str) -> str:
    """Expand "p a Z AZ q | ..." into an answer. The first state is the start."""
    rows = [move.split() for move in moves.split("|")]
    lines = [f"{p} -> {q}: {read}, {pop} -> {push}" for p, read, pop, push, q in rows]
    return "\n".join([f"start: {rows[0][0]}", f"final: {final}", *lines]) + "\n"


TEXTBOOK = {
    "a^n b^n": Textbook(
        "S -> a S b | a b", typed("f", "p a Z AZ p | p a A AA p | p b A ε q | q b A ε q | q ε Z Z f")
    ),
    "a^n b^n, own marker": Textbook(
        "S -> a S b | ε",
        typed("s, f", "s ε ε $ p | p a ε a p | p b a ε q | q b a ε q | q ε $ ε f"),
        stack_start="",
    ),
    "a^n b^2n": Textbook("S -> a S b b | ε", typed("f", "p a ε AA p | p ε ε ε q | q b A ε q | q ε Z Z f")),
    "a^2n b^n": Textbook(
        "S -> a a S b | a a b", typed("f", "p a ε A p | p b AA ε q | q b AA ε q | q ε Z ε f"), "both"
    ),
    "more a than b": Textbook(
        "S -> a S b | a S | a", typed("f", "p a Z AZ p | p a A AA p | p ε A A q | q b A ε q | q ε A A f")
    ),
    "between n and 2n": Textbook(
        "S -> a S b | a S b b | ε", typed("f", "p a ε A p | p a ε AA p | p ε ε ε q | q b A ε q | q ε Z Z f")
    ),
    "even palindromes": Textbook(
        "S -> 0 S 0 | 1 S 1 | ε",
        typed(
            "f",
            "p 0 Z 0Z p | p 1 Z 1Z p | p 0 0 00 p | p 0 1 01 p | p 1 0 10 p | p 1 1 11 p | p ε Z Z q"
            "| p ε 0 0 q | p ε 1 1 q | q 0 0 ε q | q 1 1 ε q | q ε Z Z f",
        ),
    ),
    "palindromes": Textbook(
        "S -> a S a | b S b | a | b | ε",
        typed(
            "none",
            "p a ε A p | p b ε B p | p a ε ε q | p b ε ε q | p ε ε ε q | q a A ε q | q b B ε q | q ε Z ε q",
        ),
        "empty-stack",
    ),
    "marked middle": Textbook(
        "S -> a S a | b S b | c",
        typed("f", "p a ε a p | p b ε b p | p c ε ε q | q a a ε q | q b b ε q | q ε Z Z f"),
    ),
    "brackets": Textbook("S -> ( S ) S | ε", typed("f", "p ( Z XZ p | p ( X XX p | p ) X ε p | p ε Z Z f")),
    "two sorts of brackets": Textbook(
        "S -> S S | ( S ) | [ S ] | ε",
        typed("none", "p ( ε ( p | p [ ε [ p | p ) ( ε p | p ] [ ε p | p ε Z ε p"),
        "empty-stack",
    ),
    "equal counts": Textbook(
        "S -> a S b S | b S a S | ε",
        typed("f", "p a Z AZ p | p b Z BZ p | p a A AA p | p b B BB p | p a B ε p | p b A ε p | p ε Z Z f"),
    ),
    "a^i b^j c^(i+j)": Textbook(
        "S -> a S c | T\nT -> b T c | ε",
        typed("f", "p a ε X p | p ε ε ε q | q b ε X q | q ε ε ε r | r c X ε r | r ε Z Z f"),
    ),
    "a^i b^(i+j) c^j": Textbook(
        "S -> L R\nL -> a L b | ε\nR -> b R c | ε",
        typed(
            "f",
            "p a ε A p | p ε ε ε q | q b A ε q | q ε Z Z r | r b ε B r| r ε ε ε s | s c B ε s | s ε Z Z f",
        ),
    ),
    "i = j or i = k": Textbook(
        "S -> L C | M\nL -> a L b | ε\nC -> c C | ε\nM -> a M c | B\nB -> b B | ε",
        typed(
            "f, g",
            "p a ε a p | p ε ε ε q | q b a ε q | q ε Z ε f | f c ε ε f | p ε ε ε r | r b ε ε r | r ε ε ε s"
            "| s c a ε s | s ε Z ε g",
        ),
    ),
    "sums, top down": Textbook(
        "E -> E + T | T\nT -> ( E ) | a",
        typed(
            "f",
            "s ε ε E p | p ε E E+T p | p ε E T p | p ε T (E) p | p ε T a p | p a a ε p | p + + ε p"
            "| p ( ( ε p | p ) ) ε p | p ε Z Z f",
        ),
    ),
    "sums, by counting": Textbook(
        "E -> T + E | T\nT -> ( E ) | a",
        typed("f", "p ( ε X p | p a ε ε q | q + ε ε p | q ) X ε q | q ε Z Z f"),
    ),
    "prefixes": Textbook("S -> i S | i S e S | ε", typed("p", "p i ε X p | p e X ε p")),
}


def _strings(symbols: str, longest: int) -> st.SearchStrategy[tuple[str, ...]]:
    return st.lists(st.sampled_from(symbols), max_size=longest).map(tuple)


_STATES = st.sampled_from("pqr")
_MOVES = st.builds(
    Move,
    _STATES,
    st.sampled_from([(), ("a",), ("b",), ("a",), ("b",), ("a", "b")]),
    st.sampled_from([(), (), ("Z",), ("A",), ("A",), ("A", "Z")]),
    _strings("AZ", 3),
    _STATES,
)
random_pdas = st.builds(
    Pda.of,
    st.just("p"),
    st.sets(_STATES, min_size=1, max_size=2),
    st.lists(_MOVES, min_size=3, max_size=9),
    st.sampled_from([(), ("Z",)]),
    st.sampled_from(["final-state", "empty-stack", "both"]),
)


def words_up_to(alphabet: str, length: int) -> list[Word]:
    return [word for n in range(length + 1) for word in product(alphabet, repeat=n)]


def simulated(pda: Pda, word: Word, most_configurations: int = 400) -> bool | None:
    """Try the configurations one by one, on strings. None if there are too many to be sure of a no."""
    found = [(pda.start, "".join(word), "".join(pda.stack_start))]
    seen = set(found)
    for state, unread, stack in found:
        final, empty = state in pda.accepting, not stack
        if (
            not unread
            and {"final-state": final, "empty-stack": empty, "both": final and empty}[pda.acceptance]
        ):
            return True
        if len(found) > most_configurations:
            return None
        for source, *label, target in pda.moves:
            read, pop, push = map("".join, label)
            if source == state and unread.startswith(read) and stack.startswith(pop):
                following = target, unread[len(read) :], push + stack[len(pop) :]
                if following not in seen:
                    seen.add(following)
                    found.append(following)
    return False


def slipped(text, count, rng):
    """The typed answer with so many slips: a transition lost, or one part of it changed."""
    lines = text.splitlines()
    pattern = re.compile(r"(\w+) -> (\w+): (\S+), (\S+) -> (\S+)")
    moves = {n: list(match.groups()) for n, line in enumerate(lines) if (match := pattern.fullmatch(line))}
    states = sorted({state for move in moves.values() for state in move[:2]})
    choices = [
        states,
        states,
        *(sorted({"ε", *(move[part] for move in moves.values())}) for part in (2, 3, 4)),
    ]
    for n in rng.sample(sorted(moves), min(count, len(moves))):
        part = rng.choice([None, 1, 2, 3, 4])
        others = [] if part is None else [choice for choice in choices[part] if choice != moves[n][part]]
        if others:
            moves[n][part] = rng.choice(others)
        lines[n] = "{} -> {}: {}, {} -> {}".format(*moves[n]) if others else ""
    return "\n".join(lines)


def pyformlang_grammar(pda):
    """The automaton's grammar by pyformlang, whose moves read at most one symbol and pop exactly one."""
    from pyformlang.pda import PDA

    other, below = PDA(), "below"
    other.set_start_state("begin")
    other.set_start_stack_symbol(below)
    other.add_transition(
        "begin", "epsilon", below, f"s{pda.start}", [*(f"k{s}" for s in pda.stack_start), below]
    )
    tops = [below, *(f"k{symbol}" for symbol in pda.stack_alphabet)]

    def add(source, read, pop, push, target):
        for top in [f"k{pop}"] if pop else tops:
            pushed = [f"k{symbol}" for symbol in push] + [top] * (not pop)
            other.add_transition(source, read or "epsilon", top, target, pushed)

    for number, (source, read, pop, push, target) in enumerate(pda.moves):
        *parts, last = list(zip_longest(read, pop)) or [(None, None)]
        stops = [f"s{source}", *(f"m{number}.{n}" for n in range(len(parts)))]
        for here, there, part in zip(stops, stops[1:], parts, strict=False):
            add(here, *part, (), there)
        add(stops[-1], *last, push, f"s{target}")
    for state in pda.states if pda.acceptance == "empty-stack" else sorted(pda.accepting):
        for top in tops if pda.acceptance == "final-state" else [below]:
            other.add_transition(f"s{state}", "epsilon", top, "end", [])
    for top in tops:
        other.add_transition("end", "epsilon", top, "end", [])
    return other.to_cfg()


def jflap_seven(pda):
    marks = {
        state: "<initial/>" * (state == pda.start) + "<final/>" * (state in pda.accepting)
        for state in pda.states
    }
    states = (f'<state id="{n}" name="{state}">{marks[state]}</state>' for n, state in enumerate(pda.states))
    moves = (
        f"<transition><from>{pda.states.index(p)}</from><to>{pda.states.index(q)}</to>"
        f"<read>{''.join(read)}</read>"
        f"<pop>{''.join(pop)}</pop><push>{''.join(push)}</push></transition>"
        for p, read, pop, push, q in pda.moves
    )
    return f"<structure><type>pda</type><automaton>{''.join((*states, *moves))}</automaton></structure>"


def jflap_eight(kind, starts, finals, transitions, more=""):
    """A file of JFLAP 8 with states q0 to q2. A transition is two states' numbers, and XML fields."""

    def states(numbers, tag="state"):
        return "".join(f"<{tag}><name>q{n}</name><id>{n}</id></{tag}>" for n in numbers)

    tag = "fsa_trans" if kind == "fsa" else "transition"
    sections = {
        "transition_set": "".join(
            f"<{tag}>{fields}{states([p], 'from')}{states([q], 'to')}</{tag}>" for p, q, fields in transitions
        ),
        "final_states": states(finals),
        "state_set": states(range(3)),
        "start_state": states(starts),
    }
    body = "".join(f'<structure type="{name}">{text}</structure>' for name, text in sections.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<structure type="editor_panel"><structure type="transition_graph">'
        f'<structure mode="Default mode" type="{kind}">{body}{more}</structure>'
        "<state_point_map><state_point><state>0</state></state_point></state_point_map></structure></structure>"
    )
