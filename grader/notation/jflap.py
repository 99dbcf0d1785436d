"""Parses JFLAP's XML files. A DOCTYPE is refused, so no entity is ever expanded."""

import re
from collections.abc import Collection
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from grader.notation.errors import NotationError
from grader.notation.jflap_eight import in_older_shape
from grader.notation.limits import check_size

_TYPES = {
    "grammar": "a grammar",
    "fa": "a finite automaton",
    "re": "a regular expression",
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "turingbb": "a Turing machine",
    "mealy": "a Mealy machine",
    "moore": "a Moore machine",
    "lsystem": "an L-system",
}
# BNF starts with < as well, so only these openings count as XML.
_XML = re.compile(
    r"[\s\ufeff]*+(?=<\?xml|<!--[^\n]{0,200}?-->\s*+<(?:structure|\?xml)|<!DOCTYPE|<(?:structure|html)[^<>]*>\s*<)",
    re.IGNORECASE,
)
_LINE = "source-line"


def jflap_structure(text: str, expected: Collection[str]) -> Element | None:
    """Return the root of a JFLAP file, or None if the text is not XML. A file of another type is refused.

    A file of JFLAP 8 comes back in the shape of JFLAP 7.
    """
    opening = _XML.match(text)
    if opening is None:
        return None
    check_size(text)
    wanted = " or ".join(dict.fromkeys(_TYPES.get(name, name) for name in expected))
    root = in_older_shape(_parse(text[opening.end() :], skipped_lines=opening[0].count("\n")))
    found = (root.findtext("type") or "").strip()
    if root.tag != "structure" or not found:
        raise NotationError(f"This is XML, but not a JFLAP file. Send {wanted}, as text or as a .jff file.")
    if found not in expected:
        what = _TYPES.get(found, "something else")
        raise NotationError(f"This JFLAP file holds {what}. Send {wanted}, as text or as a .jff file.")
    return root


def line_of(element: Element) -> int:
    """The line of the file on which an element of a `jflap_structure` starts."""
    return int(element.attrib[_LINE])


def _parse(text: str, skipped_lines: int) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser

    def located(tag: str, attributes: dict[str, str]) -> Element:
        return Element(tag, {**attributes, _LINE: str(parser.parser.CurrentLineNumber + skipped_lines)})

    parser = DefusedXMLParser(target=TreeBuilder(located), encoding="utf-8", forbid_dtd=True)
    try:
        parser.feed(text.encode(errors="replace"))
        root: Element = parser.close()
    except DefusedXmlException as error:
        cause = "This file has a DOCTYPE, which JFLAP never writes. Send plain text or a file saved by JFLAP."
        raise NotationError(cause) from error
    except ParseError as error:
        line, column = error.position
        cause = "This JFLAP file is damaged or cut short. Save it again from JFLAP."
        raise NotationError(cause, line + skipped_lines, column + 1) from error
    return root
