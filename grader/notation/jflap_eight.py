"""Rewrites the XML of JFLAP 8 in the shape of JFLAP 7, so that each reader knows only one.

What JFLAP 7 has no place for, a pushdown automaton's first stack symbol, becomes <stack_start>.
"""

import re
from copy import copy
from xml.etree.ElementTree import Element, SubElement

from grader.notation.errors import NotationError

_WRAPPERS = ("editor_panel", "transition_graph", "block_graph", "block_editor_panel")
_BLANK = "□"


def in_older_shape(root: Element) -> Element:
    """Return a JFLAP 8 file as JFLAP 7 would have saved it, and any other XML unchanged."""
    body = next((part for part in root.iter("structure") if part.get("type") not in _WRAPPERS), None)
    if root.find("type") is not None or body is None or not (found := body.get("type")):
        return root
    older = Element(root.tag, root.attrib)
    SubElement(older, "type").text = "fa" if found == "fsa" else found
    if found == "grammar":
        older.extend(_productions(body))
    elif found == "regex":
        raise NotationError("A regular expression saved by JFLAP 8 cannot be read. Send it as text.")
    else:
        older.extend(body.findall("tapes"))
        if _parts(body, "BOS_symbol"):
            SubElement(older, "stack_start").text = _value(body, "BOS_symbol")
        blank = _value(body, "blank_symbol") or _BLANK
        transitions = (_transition(part, blank) for part in _parts(body, "transition_set"))
        SubElement(older, "automaton").extend([*_states(body, root), *transitions])
    return older


def _parts(body: Element, section: str) -> list[Element]:
    return body.findall(f"structure[@type='{section}']/*")


def _value(body: Element, section: str) -> str:
    return "".join(part.text or "" for part in _parts(body, section)).strip()


def _number(state: Element | None) -> str:
    return "" if state is None else state.findtext("id", "").strip()


def _productions(body: Element) -> list[Element]:
    """The start variable's productions come first, since that is how JFLAP 7 tells the start."""
    start, productions = _value(body, "start_var"), []
    for part in _parts(body, "production_set"):
        productions.append(production := Element("production", part.attrib))
        SubElement(production, "left").text = part.findtext("lhs", "").strip()
        SubElement(production, "right").text = part.findtext("rhs", "")
    productions.sort(key=lambda production: production.findtext("left") != start)
    if start and productions and productions[0].findtext("left") != start:
        raise NotationError("The start variable of this JFLAP grammar has no productions.")
    return productions


def _states(body: Element, root: Element) -> list[Element]:
    points = {
        part.findtext("state", "").strip(): part.findall("point/*") for part in root.iter("state_point")
    }
    marked = {
        "initial": set(map(_number, _parts(body, "start_state"))),
        "final": set(map(_number, _parts(body, "final_states"))),
    }
    states = []
    for part in _parts(body, "state_set"):
        states.append(state := Element("state", id=_number(part), name=part.findtext("name", "")))
        state.extend([Element(mark) for mark, numbers in marked.items() if _number(part) in numbers])
        state.extend(points.get(_number(part), ()))
    return states


def _transition(part: Element, blank: str) -> Element:
    transition = Element("transition", part.attrib)
    for field in map(copy, part):
        if field.tag in ("from", "to"):
            field.text = _number(field)
        elif field.tag == "input":
            field.tag = "read"
        elif on_tape := re.fullmatch(r"(read|write|move)([0-9]{1,3})", field.tag):
            field.tag, field.attrib = on_tape[1], {"tape": str(int(on_tape[2]) + 1)}
            field.text = "" if field.text == blank else field.text
        transition.append(field)
    return transition
