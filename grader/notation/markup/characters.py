"""Replaces look-alike characters, such as the bars and quotes of word processors, with plain ones."""

import re
import unicodedata
from collections.abc import Collection

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

# Private-use characters that readers may put in place of longer symbols. Typed text must not have them.
FIRST_RESERVED = 0xF0000
RESERVED = "[\U000f0000-\U0010ffff]"

# Each plain spelling, and the characters that stand for it. Those from U+F000 up are Word's symbol fonts.
_LOOK_ALIKES = {
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2066\u2067\u2068\u2069\ufe0e\ufe0f\ufeff",
    "\n": "\x85\u2028\u2029",
    "|": "½∣│┃¦ǀ⏐❘⎪丨\uf07c\uf0bd\uf0e7\uf0ea\uf0ef",
    "→": "\uf0ae\uf0de\uf0e0\uf0e8￫",
    "ε": "\uf065\uf0ce",
    "λ": "\uf06c\uf04c",
    " ": "\uf020",
    "'": "‘’‛′´ʹʼ\uf0a2",
    "''": "″",
    "'''": "‴",
    '"': "“”„",
    "<": "⟨〈〈‹",
    ">": "⟩〉〉›",
    "-": "‐‑−",
    "*": "∗",
    "::=": "⩴",
    "::": "∷",
    ":=": "≔",
    ",": "、",
    ".": "。",
}
_PLAIN = {character: plain for plain, characters in _LOOK_ALIKES.items() for character in characters}
_LATIN_TWINS = dict(
    zip("АВСЕНКМОРТХЅасеорхуΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABCEHKMOPTXSaceopxyABEZHIKMNOPTYX", strict=True)
)
_QUOTED = r"""'[^'\n]*'|"[^"\n]*\""""
# UTF-8 that some program took for Windows-1252.
_GARBLED = {sign.encode().decode("cp1252"): sign for sign in "→⇒⟶εϵλΛ\u00a0"}


def plain_characters(span: Span, alphabet: Alphabet) -> Span:
    """Make line breaks, look-alikes and subscripts plain, and refuse control characters. Symbols stay."""
    span = span.sub(r"\r\n?|[\v\f]", "\n")
    if stray := re.search(rf"[\x00-\x08\x0e-\x1f\ud800-\udfff]|{RESERVED}", span.text):
        place = span[stray.start() : stray.end()]
        raise place.error(f"The character {place.shown} is not text. Delete it, or type the line again.")
    if span.text.isascii():
        return span
    span = span.sub("|".join(_GARBLED), lambda match: _GARBLED[match[0]])
    span = span.sub(r"\w[\u0300-\u036f]{1,3}", lambda match: unicodedata.normalize("NFC", match[0]))
    span = span.sub(
        r"[^\x00-\x7f]", lambda match: match[0] if alphabet.uses(match[0]) else plain_character(match[0])
    )
    span = span.sub(r"[₀-₉ₐ-ₜᵢ-ᵥⱼ]+", lambda match: match[0] if alphabet.uses(match[0]) else _index(match[0]))
    if alphabet.uses("-") and not alphabet.uses("–"):  # Word processors lengthen a minus between spaces.
        span = span.sub(r"(?m)(?<= )–(?= [^>]|$)", "-")
    if alphabet.excludes("✓✔∎□"):
        span = span.sub(r"(?m)(?:[✓✔]|^ *[∎□]) *$", "")
    if alphabet.excludes("·⋅"):
        span = span.sub(r"(?<=[\w'}]) ?[·⋅] ?(?=\w)", " ")
    if _LATIN_TWINS.keys().isdisjoint(span.text):
        return span
    return span.sub(r"[^\W\d_]+", lambda match: _in_latin(match[0], alphabet))


def without_look_alikes(text: str, symbols: Collection[str] | None) -> str:
    """Replace look-alikes outside quotes, one character for one, so that columns do not move."""
    if text.isascii():
        return text
    alphabet = Alphabet.of(symbols)

    def one(match: re.Match[str]) -> str:
        plain = match[0] if match[1] or alphabet.uses(match[0]) else plain_character(match[0])
        return plain if len(plain) == len(match[0]) and plain != "\n" else match[0]

    text = re.sub(rf"({_QUOTED})|[^\x00-\x7f]", one, text)
    return re.sub(rf"({_QUOTED})|[^\W\d_]+", lambda match: match[1] or _in_latin(match[0], alphabet), text)


def plain_character(character: str) -> str:
    """Return the plain spelling of a look-alike, and any other character unchanged."""
    if character in _PLAIN:
        return _PLAIN[character]
    if character.isspace():
        return " "
    is_styled = unicodedata.decomposition(character).startswith(("<font>", "<wide>"))
    return unicodedata.normalize("NFKC", character) if is_styled and character != "ℰ" else character


def simplest_character(character: str) -> str:
    """Like `plain_character`, but also flatten dashes and subscripts, and drop invisible characters."""
    if character.isascii():
        return " " if character in "\v\f" else character
    if character.isspace():
        return " "
    if unicodedata.category(character) == "Cf":
        return ""
    return "-" if character in "–—" else unicodedata.normalize("NFKC", plain_character(character))


def _index(subscript: str) -> str:
    return f"_{{{unicodedata.normalize('NFKC', subscript)}}}"


def _in_latin(word: str, alphabet: Alphabet) -> str:
    """Replace Cyrillic and Greek twins of Latin letters, unless the word has other non-Latin letters."""
    latin = "".join(c if alphabet.uses(c) else _LATIN_TWINS.get(c, c) for c in word)
    return latin if latin.isascii() else word
