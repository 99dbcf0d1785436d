"""Regular expressions for arrows, names, numbering and the empty word.

Repeats are bounded wherever a search could retry them, so that no text takes long to match.
"""

import re

from grader.notation.limits import MAX_NAME_LENGTH
from grader.notation.markup.characters import RESERVED

ARROW = r"(?:[-–—−―─]{1,8} ?>|~>|={1,3}>|:: ?=|[-–—]?[→⟶⇒⟹⇨⇾↦⟼⭢⮕➔➙➛➜➝➞➡🠂🠆🠒🠖🡒🡢🡪🡺®Þ])"
# These have other uses, so they count as arrows only in a text that has no proper one.
WEAK_ARROWS = (":=", "::", "à", "è", ":", "=", ">")
ANY_ARROW = rf"(?:{ARROW}|[àè:=])"

# A character that stands for a quoted terminal or a bracketed name. See `cleaning.atoms`.
ATOM = RESERVED

SUBSCRIPT = r"_\{[^{}\s]{1,20}\}"
NAME = rf"(?:{ATOM}|[^\W\d](?:{SUBSCRIPT}|_(?!\{{)|[^\W_]|'|-(?=\w)){{0,{MAX_NAME_LENGTH}}})"
# A capital and its index, as textbooks name variables.
SHORT_NAME = rf"[A-Z]'{{0,3}}(?:{SUBSCRIPT}|_?[0-9]{{1,9}}|_[A-Za-z])?'{{0,3}}"

NUMBERING = (
    r"(?:\(\w{1,4}\)|\[\d{1,4}\]|#\d{1,4}[.):]?|\d{1,4}(?:\.\d{1,3})?[a-z]?[.):]{1,2}|[①-⒛]"
    r"|(?:[a-z]|[ivx]{2,4})[.)]|(?:[A-Z]|[IVX]{2,4})[.)](?=\s))"
)
_BULLET = r"[-–—*+•◦▪■●○·‣∙>➢➤►▸✓✔❖§Ø\uf076\uf0a7\uf0b7\uf0d8\uf0fc]|o(?=\t|\s\s)"
_LABEL = (
    r"(?:(?i:(?:the |my |final |new )?(?:grammar|answer|ans|solution|result|(?:production )?rules?"
    r"|productions?|cfg|cnf|gnf|question|exercise|problem|task)(?: is| are)?)(?: G)?|[PRGQprq]|P_?\w)"
    r" ?_?\{?\d{0,3}\}?'{0,3} ?[:.)=]"
)
_BARE_NUMBER = rf"\d{{1,4}}(?:,|-(?= )|(?=\s\s|\t| [-–A-Z<]| {ATOM}| $))"
# What may stand before a rule on its line.
LEAD = rf"\s*+(?:(?:{_BULLET}|{NUMBERING}|{_LABEL}|{_BARE_NUMBER})\s*+){{0,3}}"

EMPTY_SIGNS = "εϵɛƐєЄԑℇℰ∊ᵋⲉꜫ϶λΛƛɅʎ"
_EMPTY_NAMES = r"eps|epsi|epsill?on|[eé]psilon|lambda|lamda|empty(?:[ _-]?(?:string|word))?|null|nil"
EMPTY_NAME = re.compile(rf"[%\\]?(?:{_EMPTY_NAMES})|\((?:{_EMPTY_NAMES})\)", re.IGNORECASE)
# These mean the empty word only when they stand alone and are known not to be terminals.
EMPTY_STAND_INS = frozenset(("e", "#", "$", "&", "^", "@", "∧", "⋀", "€", "ξ", "/\\", "_", "~", "!", "Î"))
