"""Writes a machine as a file of JFLAP 7."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.formal.pushdown.automata import Pda, Stack
from grader.formal.regular.automata import Automaton, State
from grader.formal.turing.machine import BLANK, TuringMachine
from grader.notation.errors import NotationError

Machine: TypeAlias = Automaton | Pda | TuringMachine

_MARGIN = 80


def write_jflap(machine: Machine, places: Mapping[State, complex]) -> str:
    """Raises NotationError for a machine that would mean something else in JFLAP."""
    root = Element("structure")
    SubElement(root, "type").text = {Automaton: "fa", Pda: "pda", TuringMachine: "turing"}[type(machine)]
    if isinstance(machine, TuringMachine) and machine.tapes > 1:
        SubElement(root, "tapes").text = str(machine.tapes)
    body = SubElement(root, "automaton")
    starts = machine.starts if isinstance(machine, Automaton) else (machine.start,)
    if len(starts) > 1:
        raise NotationError("JFLAP allows only one start state.")
    numbers = {state: str(number) for number, state in enumerate(machine.states)}
    left, top = min(at.real for at in places.values()), min(at.imag for at in places.values())
    for state, number in numbers.items():
        element = SubElement(body, "state", id=number, name=state)
        SubElement(element, "x").text = f"{places[state].real - left + _MARGIN:.1f}"
        SubElement(element, "y").text = f"{places[state].imag - top + _MARGIN:.1f}"
        element.extend([Element("initial")] * (state in starts))
        element.extend([Element("final")] * (state in machine.accepting))
    for source, target, fields in _transitions(machine):
        ends = [_field("from", numbers[source]), _field("to", numbers[target])]
        SubElement(body, "transition").extend(ends + fields)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _transitions(machine: Machine) -> Iterator[tuple[State, State, list[Element]]]:
    if isinstance(machine, Automaton):
        for source, word, target in machine.transitions:
            yield source, target, [_field("read", _characters(word))]
    elif isinstance(machine, Pda):
        _check_stack_start(machine)
        for source, read, *stacks, target in machine.moves:
            pop, push = (_characters(stack) for stack in stacks)
            yield (
                source,
                target,
                [_field("read", _characters(read)), _field("pop", pop), _field("push", push)],
            )
    else:
        for move in machine.transitions:
            if move.source not in machine.rejecting:  # JFLAP rejects where there is no transition
                yield move.source, move.target, list(_on_tapes(move.read, move.write, move.directions))


def _check_stack_start(pda: Pda) -> None:
    """JFLAP's stack starts with Z. That does no harm to an automaton that never looks at it."""
    ignores_it = not pda.stack_start and pda.acceptance == "final-state" and "Z" not in pda.stack_alphabet
    if pda.stack_start != ("Z",) and not ignores_it:
        raise NotationError(
            "In JFLAP the stack starts with Z, so this automaton would run differently there."
        )


def with_z_for_z0(pda: Pda) -> Pda:
    """Rename the textbooks' Z0 to JFLAP's Z, if the stack starts with it and Z is free."""
    if pda.stack_start != ("Z0",) or "Z" in pda.stack_alphabet:
        return pda

    def renamed(stack: Stack) -> Stack:
        return tuple("Z" if symbol == "Z0" else symbol for symbol in stack)

    moves = tuple(move._replace(pop=renamed(move.pop), push=renamed(move.push)) for move in pda.moves)
    return replace(pda, stack_start=("Z",), moves=moves)


def _on_tapes(*parts: tuple[str, ...]) -> Iterator[Element]:
    for tape, texts in enumerate(zip(*parts, strict=True), start=1):
        for tag, text in zip(("read", "write", "move"), texts, strict=True):
            if text == "~":
                raise NotationError("In JFLAP, ~ stands for any symbol. Use another symbol.")
            element = _field(tag, "" if text == BLANK else _characters((text,)))
            element.attrib = {"tape": str(tape)} if len(parts[0]) > 1 else {}
            yield element


def _characters(symbols: tuple[str, ...]) -> str:
    if longer := next((symbol for symbol in symbols if len(symbol) > 1), None):
        raise NotationError(f"In JFLAP each character is a symbol, so {longer} cannot be saved as one.")
    return "".join(symbols)


def _field(tag: str, text: str) -> Element:
    element = Element(tag)
    element.text = text
    return element
