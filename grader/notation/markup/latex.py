"""The table of LaTeX commands, and functions that turn LaTeX source into the text it would show."""

import re

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_character
from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span
from grader.notation.markup.tables import CELL_BREAK

# Each sign, and the commands that every reader takes for that sign.
_NAMES = {
    "→": "to rightarrow longrightarrow mapsto longmapsto rarr ra textrightarrow xrightarrow",
    "⇒": "Rightarrow Longrightarrow implies rArr derives yields vdash xRightarrow",
    "←": "gets leftarrow longleftarrow",
    "↔": "leftrightarrow",
    "δ": "delta",
    "Δ": "Delta",
    "Γ": "Gamma",
    "■": "blacksquare",
    "(": "lparen",
    ")": "rparen",
    "[": "lbrack",
    "]": "rbrack",
    "::=": "Coloneqq",
    "|": "mid vert lvert rvert textbar alt",
    "ε": "epsilon varepsilon eps upepsilon upvarepsilon textepsilon",
    "λ": "lambda Lambda uplambda textlambda",
    "∅": "emptyset varnothing phi varphi Phi",
    "Σ": "Sigma",
    "⟨": "langle",
    "⟩": "rangle",
    "<": "lt textless",
    ">": "gt textgreater",
    "{": "lbrace",
    "}": "rbrace",
    "*": "ast",
    "⋆": "star",
    "∘": "circ",
    "⊣": "dashv",
    "×": "times",
    "·": "cdot",
    "∧": "land wedge",
    "∨": "lor vee",
    "¬": "neg lnot",
    "∪": "cup",
    "...": "dots ldots cdots",
    "  ": "quad qquad enspace space hfill",
    "\n": "newline tabularnewline cr par item hline toprule midrule bottomrule",
    "": "left right middle big Big bigg Bigg bigl bigr bigm displaystyle nonumber notag noindent centering"
    " it bf tt rm sf large Large small footnotesize scriptsize qedhere",
}
COMMANDS = {name: sign for sign, names in _NAMES.items() for name in names.split()}
# Only short answers take these for ∅. In a rule, \empty is the empty word and \O may be two symbols.
_EMPTY_SETS = ("empty", "O")

_STYLES = (
    r"\\(?:text(?:[a-z]{0,2}|normal)|math[a-z]{2,3}|operatorname|boldsymbol|underline"
    r"|emph|mbox|boxed|bm|(?:sub)*section\*?|textcolor\{\w{1,20}\}|multicolumn\{1\}\{[lcr|]{1,5}\})"
)
_STYLED_GROUP = r"(?<!\\)\{\\(?:(?:it|bf|tt|rm|sf) |color\{\w{1,20}\})([^{}\n]{0,200})\}"
_STYLED = rf"{_STYLES} ?\{{((?:\\.|[^{{}}\\\n]|\{{[^{{}}\n]{{0,40}}\}}){{0,200}}+)\}}"
_ROW_END = r"\\\\(?:\[\w{1,6}\]| ?\[-?[\d.]{1,5} ?(?:pt|ex|em|mm|cm)\])?"
_LAYOUT = (
    r"\\(?:renewcommand\{?\\arraystretch|setlength\{?\\[a-z]{1,20})\}?\{[^{}\n]{0,20}\}"
    r"|\\cmidrule(?:\([lr]{1,2}\))?\{[\d-]{1,7}\}|"
    r"\\begin\{(?:array|tabular|alignat\*?)\}\{(?:[^{}\n]|\{[^{}\n]{0,20}\}){0,60}\}"
    r"|\\begin\{(?:table|figure)\}\[[a-zA-Z!]{1,6}\]|\\documentclass\[[^\]\n]{0,40}\]\{\w{1,20}\}"
    r"|\\begin\{[a-zA-Z*]{1,20}\}\{[lcr| ]{1,80}\}"
    r"|\\(?:begin|end|label|tag|[hv]space\*?|phantom|usepackage|documentclass)\{[^{}\n]{0,40}\}"
    r"|\\(?:cline|(?:cell|row)color|(?<!\{\\)color|caption)\{[^{}\n]{0,200}\}"
)
# A note above or below an arrow, such as lm or a rule's number. A star or a plus is no mere note.
_NOTE = r"(?:[^{}\[\]*+\n]|\{[^{}*+\n]{0,40}\}){0,60}"
_NOTED_ARROW = (
    rf"\\(?:underset|overset|stackrel)\{{(?!\\ast|\\star){_NOTE}\}} ?\{{?(\\[a-zA-Z]{{1,20}}+)\}}?"
    rf"|(\\x[rR]ightarrow)(?:\[{_NOTE}\])?(?:\{{(?!\\ast|\\star){_NOTE}\}})?"
)
_ACCENTED = r"\\((?:wide)?hat|(?:wide)?tilde|bar|overline)(?:\{([A-Z])\}| ([A-Z]))"
_IS_LATEX = rf"\\(?:{'|'.join(COMMANDS)}|begin|prime)(?![A-Za-z])|{_STYLES}\{{"
_IS_MATH = r"(?m)^[ \t]*\$.*\$[ \t]*$"
_DOLLAR = re.compile(r"(?<!\\)\$")
_DOLLAR_AS_MEMBER = re.compile(r"[{,:=] ?\$ ?(?:\\?[,}]|$)")


def commands_for(*signs: str) -> list[str]:
    """List the commands for these signs, with their backslashes, for a reader that matches them in place."""
    return [f"\\{name}" for sign in signs for name in _NAMES.get(sign, "").split()]


def command_pattern(*signs: str) -> str:
    """Build a pattern that matches any whole command for one of these signs."""
    return rf"(?:{'|'.join(map(re.escape, commands_for(*signs)))})(?!\w)"


def without_latex(span: Span, alphabet: Alphabet, cues: Cues, cell_break: str = " ") -> Span:
    """Turn a whole text into plain text if it looks like LaTeX. Unknown commands stay."""
    if not _is_latex(span.text, alphabet, cues):
        return span
    span = _without_delimiters(span, alphabet, cell_break)
    span = span.sub(rf"{_ROW_END}[ \t]*\n?", "\n").sub(_LAYOUT, " ")
    span = span.sub(r"\\item\[[^\]\n]{0,20}\]", "\n").sub(_ACCENTED, _accent_as_index)
    span = span.sub(r"\^\{(?:\\prime ?|'){1,3}\}|\^?\\prime|\^'", _primes)
    span = without_styles(span).sub(r"\\langle ", "<").sub(r"\\([A-Za-z]+)", _plain_sign)
    span = span.sub(r"(?m)\\[,;:!> \[\]()]|\\$|(?<!\\)\{\}", " ")
    if not alphabet.uses("~"):
        span = span.sub("~", " ")
    return span.unwrapped(r"\\([{}#$%&_|])")


def without_styles(span: Span) -> Span:
    r"""Remove fonts and colours, as in \mathbf{S}, and keep their text."""
    span = span.unwrapped(_STYLED_GROUP)
    for _ in range(2):  # Styles nest, as in \mathbf{\text{id}}.
        span = span.unwrapped(_STYLED)
    return span


def with_labelled_arrows(span: Span) -> Span:
    r"""Write \xrightarrow{a} as -a->, as a machine's transition is typed."""
    arrows = re.finditer(r"\\xrightarrow ?\{((?:[^{}\n]|\{[^{}\n]{0,40}\}){1,200})\}", span.text)
    return span.edited(
        edit
        for arrow in arrows
        for edit in ((arrow.start(), arrow.start(1), " -"), (arrow.end(1), arrow.end(), "-> "))
    )


def without_environments(span: Span) -> Span:
    r"""Blank \begin{...}, \end{...} and other commands that only lay out the page."""
    return span.sub(rf"{_LAYOUT}|\\item\b(?:\[[^\]\n]{{0,20}}\])?", " ").unwrapped(
        r"\\verb[|!]([^\n]{1,3000})[|!]"
    )


def _is_latex(text: str, alphabet: Alphabet, cues: Cues) -> bool:
    if "\\" in text and re.search(_IS_LATEX, text):
        return True
    # A line with an arrow never starts with the symbol $, but a line without one may.
    may_be_terminal = alphabet.uses("$") and not re.search(cues.arrow, text)
    return "$" in text and not may_be_terminal and re.search(_IS_MATH, text) is not None


def _without_delimiters(span: Span, alphabet: Alphabet, cell_break: str) -> Span:
    """Blank $ and & if they are not symbols, or if the text clearly uses them as LaTeX does."""
    if alphabet.excludes("$") or re.search(r"(?m)\\\$|^[ \t]*\$|\$\\|\$[^$\n]{1,20}\\", span.text):
        span = span.sub(r"(?<!\\)\$", " ")
    if alphabet.excludes("&") or re.search(r"\\begin|\\&|\\\\|& ?\\(?:to|rightarrow)", span.text):
        span = span.sub(r"&& *+\\text\{[^{}\n]{0,200}\}(?=[ \t]*+(?:\\\\|\n|$))", "")  # A column of remarks.
        span = span.sub(r"(?<!\\)&|(?<=\\\\)&", cell_break)
    return span


def _plain_sign(command: re.Match[str]) -> str:
    return "".join(map(plain_character, COMMANDS.get(command[1], command[0])))


def _primes(match: re.Match[str]) -> str:
    return "'" * (match[0].count("prime") + match[0].count("'"))


def _accent_as_index(match: re.Match[str]) -> str:
    return f"{match[2] or match[3]}_{{{match[1].removeprefix('wide').replace('overline', 'bar')}}}"


def latex_rows(line: str) -> list[str]:
    r"""Turn one line of a short answer into plain rows: \\ ends a row, and & ends a cell."""
    line = re.sub(rf"{_LAYOUT}|\\[\[\]()]", " ", line)
    line = re.sub(_NOTED_ARROW, r"\1\2 ", line)
    line = re.sub(r"\\(?:underset|overset|stackrel)\{[^{}]{0,40}\}\{(\\[a-zA-Z]{1,20})\}", r"\1^* ", line)
    line = re.sub(
        r"\\multicolumn\{([2-9])\}\{[lcr|]{1,5}\}\{\}", lambda blank: "&" * (int(blank[1]) - 1), line
    )
    rows = []
    for row in re.split(rf"{_ROW_END}(?: *+%.*)?", line):
        row = re.sub(r"(?<!\\)&", CELL_BREAK, without_styles(Span.of(row)).text)
        row = re.sub(r"\\([a-zA-Z]+)(\{\})?", _sign_in_row, row)
        rows.append(re.sub(r"\\([{}$&#_%])", r"\1", re.sub(r"\\[,;:! ]|~", " ", row)))
    return [row for row in rows if row.strip()] or [""]


def _sign_in_row(command: re.Match[str]) -> str:
    name = command[1]
    sign = "∅" if name in _EMPTY_SETS else COMMANDS.get(name)
    # A plain < or > would pass for Markdown or HTML, so these wait until the symbols are read.
    if sign is None or sign in ("<", ">"):
        return command[0]
    # {} usually just ends a command's name, but after a space, an arrow or \mid it may be the empty set.
    is_separator = sign.strip() in ("", "→", "⇒") or name in ("mid", "vert")
    is_set = command[2] and is_separator and not command.string[command.end() :][:1].isalnum()
    return sign.replace("\n", " ") + ("{}" if is_set else "")


def without_math_dollars(line: str) -> str:
    """Remove the dollars around maths, unless one is unpaired or in a set: that marks the end of input."""
    if len(_DOLLAR.findall(line)) % 2 or _DOLLAR_AS_MEMBER.search(line):
        return line
    return _DOLLAR.sub("", line)
