"""Works out which state a name in a typed automaton means."""

import re
import unicodedata
from collections.abc import Iterable

from grader.formal.regular.automata import State
from grader.notation.machines.statements import Statement, Token

_NO_STATE = "∅"


class StateNames:
    """Reads {p, q} as two states or as the name of one.

    It is one state if any set has transitions of its own, as in the result of the subset construction.
    """

    def __init__(self, sources: Iterable[Token]) -> None:
        sets = [_members(source) for source in sources if source.kind == "s"]
        self.sets_are_states = any(sets)
        self.has_large_sets = any(members[1:] for members in sets)
        self._empty_set_is_state = bool(sets)
        self._spellings: dict[State, State] = {}

    def one(self, token: Token) -> State:
        if token.kind == "q":
            name = "".join(piece[1:-1] for piece in re.findall(r"'[^']+'|\"[^\"]+\"", token.text))
            return self._first_spelling(name, name)
        if token.kind == "n" and not token.text.startswith("["):
            return self._first_spelling(_plain(token.text), _plain(token.text))
        members = sorted(set(_members(token)))
        brackets = "[]" if token.text.startswith("[") else "{}"
        name = brackets[0] + ",".join(members) + brackets[1] if members else _NO_STATE
        return self._first_spelling(members[0] if len(members) == 1 else name, name)

    def several(self, tokens: Iterable[Token]) -> list[tuple[State, Token]]:
        found = []
        for token in tokens:
            if token.kind != "s" or (self.sets_are_states if _members(token) else self._empty_set_is_state):
                found.append((self.one(token), token))
            else:
                found += [(self.one(member), token) for member in _member_tokens(token)]
        return found

    def declared(self, statement: Statement) -> list[tuple[State, Token]]:
        tokens = statement.names()
        if statement.shape == "n" and tokens[0].text.lower() == "none":
            return []
        if statement.shape == "s" and self._empty_set_is_state and not _members(tokens[0]):
            raise tokens[0].error("∅ is also a state here. Write none for no states, or {{}} for that state.")
        return self.several(tokens)

    def _first_spelling(self, identity: State, spelling: State) -> State:
        """Return the spelling under which this state was first seen, so that q0 and {q0} are one state."""
        return self._spellings.setdefault(identity, spelling)


def _member_tokens(token: Token) -> list[Token]:
    inside = token.text[1:-1] if token.text[0] in "{[" else ""
    members = re.findall(r"""('[^']+'|"[^"]+")|(\[[^\[\]]+\]|[^\s,;]+)""", inside)
    return [token._replace(kind="q" if quoted else "n", text=quoted or bare) for quoted, bare in members]


def _members(token: Token) -> list[State]:
    return [_plain(member.text) for member in _member_tokens(token)]


def _plain(name: str) -> State:
    """Write q₀, q_0 and q_{0} as q0."""
    return re.sub(r"_\{(\w+)\}|_([0-9]+)", r"\1\2", unicodedata.normalize("NFKC", name).replace("’", "'"))
