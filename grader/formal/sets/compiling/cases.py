"""A condition in disjunctive normal form."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count, product
from typing import NamedTuple, TypeAlias

from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import NotCompiledError
from grader.formal.sets.compiling.linear import LinearCondition, linear_options
from grader.formal.sets.compiling.word_conditions import WordConditions
from grader.formal.sets.rewriting import renamed

_MOST_CASES = 24


class Domain(NamedTuple):
    """A word variable must be accepted by a DFA."""

    name: str
    dfa: Automaton


class EveryPrefix(NamedTuple):
    """An inequality holds for every prefix of a word variable. Its quantities name that variable."""

    name: str
    condition: LinearCondition


Case: TypeAlias = tuple[LinearCondition | Domain | EveryPrefix, ...]


def cases_of(condition: s.Condition, words: WordConditions) -> list[Case]:
    return _cases(condition, False, words, count())


def _cases(
    condition: s.Condition, is_negated: bool, words: WordConditions, serials: Iterator[int]
) -> list[Case]:
    variables = list(condition.variables.values())
    is_count = isinstance(condition, s.Compare | s.HasProperty | s.And | s.Not)
    if (
        len(variables) == 1
        and isinstance(variables[0], s.WordVariable)
        and (not is_count or _is_intricate(condition))
    ):
        with suppress(NotCompiledError):
            name = variables[0].name
            return [(Domain(name, words.dfa(s.Not(condition) if is_negated else condition, name)),)]
    match condition:
        case s.Not(inner):
            return _cases(inner, not is_negated, words, serials)
        case s.Compare() | s.HasProperty():
            return [(option,) for option in linear_options(condition, is_negated=is_negated)]
        case s.IsIn(word, s.Star(s.Finite(letters=tuple(letters)), False) as language) if not word.name:
            return _cases(_piece_by_piece(word, language, letters), is_negated, words, serials)
        case s.ForSome(names, inner) if not is_negated:
            for name in names:
                inner = renamed(inner, name, f"{name}:{next(serials)}")
            return _cases(inner, False, words, serials)
        case s.ForEvery("prefix", name, word, s.Compare() as inner) if word.name and not is_negated:
            options = linear_options(renamed(inner, name, word.name))
            if inner.variables.keys() == {name} and [option.relation for option in options] == [">="]:
                return [(EveryPrefix(word.name, options[0]),)]
        case s.And(parts) | s.Or(parts):
            found: list[Case] = [()] if isinstance(condition, s.And) != is_negated else []
            for part in parts:
                more = _cases(part, is_negated, words, serials)
                is_conjunction = isinstance(condition, s.And) != is_negated
                found = [a + b for a, b in product(found, more)] if is_conjunction else found + more
                if len(found) > _MOST_CASES:
                    raise NotCompiledError
            return found
    raise NotCompiledError


def _piece_by_piece(word: s.Pattern, language: s.Star, letters: Word) -> s.Condition:
    """A row of letters and variables is in {a,b}* if each of them is."""
    demands: list[s.Condition] = []
    for piece in word.pieces:
        if isinstance(piece, s.WordVariable):
            demands.append(s.IsIn(s.Pattern((s.WordVariable(piece.name),)), language))
        elif not isinstance(piece, s.Letters):
            raise NotCompiledError
        elif not set(piece.word).issubset(letters):
            return s.Or(())
    return s.And(tuple(demands))


def _is_intricate(condition: s.Condition) -> bool:
    """Whether it measures more than lengths and single letters, which is all that slots can count."""
    return any(
        isinstance(node, s.Numeral) or (isinstance(node, s.Occurrences) and len(node.factor) > 1)
        for node in condition.walk()
    )
