"""Drops the stock phrases of a proof, such as "Assume L is regular", which cannot change an argument."""

from grader.notation.markup.span import Span

_LANGUAGE = r"(?:(?-i:[A-Z])_?[0-9]?|the language|it)"
_CLASS = r"(?:regular|context[- ]?free|a CFL)"
_SO = r"(?:(?:therefore|thus|hence|so|then|clearly|and),? )?"
_TO_CONTRADICT = (
    r"(?:,? (?:(?:for|towards?|by)(?: the sake of| way of)?(?: an?)? contradiction|to the contrary),?)?"
)
_PHRASES = (
    r"proof|q\.?e\.?d|[∎□■]|-{3,}",
    rf"lemma: {_CLASS}",
    rf"(?:assume|suppose){_TO_CONTRADICT}(?: that)? {_LANGUAGE} (?:is|were|was) {_CLASS}{_TO_CONTRADICT}",
    r"(?:(?:this|which|that) is )?(?:a )?contradiction",
    rf"{_LANGUAGE} (?:is not|isn't|cannot be) {_CLASS}",
    r"[wsz](?: ?∈| is in| in) (?-i:[A-Z])",
    r"\|[wsz]\|(?: ?= ?[0-9a-z+^ ]{1,12}?)? ?>=? ?[a-z]",
    r"given (?:any )?[pnmk]",
)
_ASIDE = (
    rf"(?im)(?:^|(?<=[.,;:(])|(?<=[a-z][a-z]!)|(?= (?:and|with) )) *(?:with )?{_SO}(?:{'|'.join(_PHRASES)})"
    r" *(?:[.,;:!]|$|(?=\)|\band |\bwith ))"
)


def without_asides(text: Span) -> Span:
    text = text.sub(r"(?i) (?:given|guaranteed|from)(?: by)? the (?:pumping )?lemma\b", "")
    text = text.sub(_ASIDE, "\n")
    return text.sub(r" *\(\n+\)\.?", "\n")
