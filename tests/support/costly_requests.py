"""The costliest requests that we can invent. A case sets a course up, and returns the request to measure."""

import io
import struct
import warnings
from functools import partial
from random import Random
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

from tests.support.classroom import source
from tests.support.deep_mistakes import doubling
from tests.support.extremes import random_rules
from tests.support.homework import make_homework

COURSE = "/courses/theory"
TASK = f"{COURSE}/work/task"
MANAGE = f"{COURSE}/manage"
NEAR_LIMIT = 255_000

GRAMMAR = {"kind": "transform", "grammar": "S -> a S b | ε", "forms": ["cnf"], "feedback": "repair"}
AMBIGUOUS = "S -> S S | a | b | ε"
KEYS = {
    "grammar": GRAMMAR,
    "stages": {"kind": "steps", "grammar": "S -> a S b | ε", "stages": [["cnf"]] * 4},
    "automaton": {"kind": "regular", "regex": "(a|b)*", "answer": "nfa"},
    "regex": {"kind": "regular", "regex": "(a|b)*", "answer": "regex"},
    "derivation": {"kind": "derivation", "grammar": AMBIGUOUS, "word": "ab", "order": "any"},
    "ambiguity": {"kind": "ambiguity", "grammar": AMBIGUOUS},
    "pairs": {"kind": "symbols", "grammar": "S -> X1 | a\nX1 -> b", "ask": "unit-pairs"},
    "words": {"kind": "words", "grammar": "S -> a S b | ε"},
}


def filled(piece, size, opening=""):
    return opening + piece * ((size - len(opening)) // len(piece))


def rules(count, shape="X{} -> a X{} X{}"):
    return "\n".join(shape.format(n, (n + 1) % count, n * 7 % count) for n in range(count))


def long_rules(count, symbols="abS", length=999):
    random = Random(0)
    return "\n".join(f"S -> {''.join(random.choices(symbols, k=length))}" for _ in range(count))


def zipped(files, method=ZIP_DEFLATED):
    data = io.BytesIO()
    with ZipFile(data, "w", method) as archive, warnings.catch_warnings(action="ignore"):
        for name, content in files:
            archive.writestr(name, content)
    return data.getvalue()


def understated(method, size):
    """A zip whose one file claims to have 100 bytes."""
    data = io.BytesIO()
    with ZipFile(data, "w", method) as archive, archive.open("a.toml", "w") as member:
        for _ in range(size // 100_000):
            member.write(b"#" * 100_000)
    return data.getvalue().replace(struct.pack("<I", size), struct.pack("<I", 100))


def preview(room, control, answer, word=None):
    room.assignment("task", **KEYS[control])
    data = {"stage" if control == "stages" else "answer": answer}
    return f"{TASK}/preview", data if word is None else {**data, "try_word": word}


def load(room, control, data):
    room.assignment("task", **KEYS[control])
    return f"{TASK}/preview", {"file": (io.BytesIO(data), "answer.txt")}


def send(room, answer):
    room.assignment("task", **GRAMMAR)
    return TASK, {"answer": answer}


def practice(room, grammar, word=""):
    return f"{COURSE}/practice", {"answer": grammar, "word": word}


def stored(room, page, *answers, comment="", control="grammar"):
    assignment, student = room.assignment("task", **KEYS[control]), room.person()
    sent = [room.submit(assignment, student, answer) for answer in answers]
    if len(answers) == 1:
        room.work_off_queue()
    for submission in sent:
        submission.staff_comment = comment
    room.session.commit()
    room.visitor = student if page == "task" else room.visitor
    return {
        "task": TASK,
        "submission": f"{COURSE}/results/task/submissions/{sent[-1].id}",
        "summary": f"{COURSE}/results/task",
        "attempts": f"{COURSE}/students/{student.id}/task",
    }[page], None


def prompt(room, text):
    room.assignment("task", **GRAMMAR, prompt=text)
    return TASK, None


def given(room, grammar):
    room.assignment("task", **{**GRAMMAR, "grammar": grammar})
    return TASK, None


def solution(room, keys):
    room.assignment("task", **keys)
    return f"{TASK}/solution", None


def printed(room, keys, introduction=""):
    """A sheet of 30 such problems. Their prompts differ, so that no cache helps."""
    prompt = keys.get("prompt", "")
    parts = [room.assignment(f"p{n}", **{**keys, "prompt": f"{n} {prompt}"}) for n in range(30)]
    make_homework(room, parts, introduction=introduction)
    return f"{COURSE}/homework/week-1/print?solutions=worked", None


def history(room, prompts):
    for text in prompts():
        room.assignment("task", **GRAMMAR, prompt=text)
    return f"{MANAGE}/history/task", None


def import_again(room, count, title):
    for n in range(count):
        room.assignment(f"a{n}", title=f"{n}")
    path, form = upload(
        room, "a.zip", zipped((f"a{n}.toml", source(title=f"{title}{n}")) for n in range(count))
    )
    return path, {**form, "replace": "on"}


def upload(room, name, data):
    return f"{MANAGE}/import", {"files": (io.BytesIO(data() if callable(data) else data), name)}


def edit(room, **fields):
    return f"{MANAGE}/new", fields


def _shuffled_lines(seed):
    random = Random(seed)
    return "\n".join("".join(random.choices("(-)+", k=200)) for _ in range(100))


_LINK = "[x]: https://example.org/{}\n\n"
_TABLE = "|a" * 1000 + "\n" + "|-" * 1000 + "\n" + "|a\n" * 1900
_JFLAP = "<structure><type>grammar</type>{}</structure>".format(
    "".join(f"<production><left>S</left><right>a{n:b}S</right></production>" for n in range(3500))
    .replace("0", "a")
    .replace("1", "b")
)
_GROWING = "\n".join(f"A{n} -> A{(n + 1) % 20} A{(n + 2) % 20} a | A{(n + 3) % 20} b | ε" for n in range(20))
_LONG_NAMES = "\n".join(
    f"<{n}{'é' * 55}> -> " + f"<{(n + 1) % 9}{'é' * 55}> " * 5 + "a | ε" for n in range(9)
)
_NULLABLE = "X{} -> a X{} X{} | b | ε"
_DENSE = "\n".join(
    f"{chr(65 + n)}->{chr(65 + (n + 1) % 26)}{chr(65 + n * 7 % 26)}|{chr(97 + n)}|ε" for n in range(26)
)
_SMALL_DENSE = "\n".join(
    f"{chr(65 + n)}→{chr(65 + (n + 1) % 14)}{chr(65 + n * 5 % 14)}|{chr(97 + n)}|ε" for n in range(14)
)
_STEPS = " => ".join("S" * n for n in range(1, 120))

_CASES = [
    ("Preview", "2,000 rules", preview, "grammar", rules(2000)),
    (
        "Preview",
        "2,000 rules in BNF",
        preview,
        "grammar",
        rules(2000, "<rule {}> ::= 'a' <rule {}> <rule {}>"),
    ),
    ("Preview", "2,400 rules, unspaced", preview, "grammar", rules(2400, "X{}→aX{}X{}")),
    ("Preview", "250 rules of 999 symbols", preview, "grammar", long_rules(250)),
    ("Preview", "78 long rules with indices", preview, "grammar", long_rules(78, ["a", "X1", "S"], 740)),
    ("Preview", "9,900 rules", preview, "grammar", rules(9900)),
    ("Preview", "9,000 rules after full stops", preview, "grammar", filled("A->a. ", 54_000)),
    ("Preview", "1,120 rules in stages", preview, "stages", [rules(280, "X{}→aX{}X{}")] * 4),
    (
        "Preview",
        "2,000 transitions",
        preview,
        "automaton",
        "start: q0\nfinal: q1\n" + rules(2000, "q{} -a-> q{}"),
    ),
    ("Preview", "an automaton of stars", preview, "automaton", filled("*-", 80_000)),
    ("Preview", "an automaton of spaces", preview, "automaton", filled(" ", NEAR_LIMIT, "a") + "b"),
    ("Preview", "an expression of nested powers", preview, "regex", "(" * 40 + "a" + ")^+" * 40),
    ("Preview", "an expression of 1,000 stars", preview, "regex", "(a*b*)*" * 420),
    ("Preview", "an ambiguous derivation", preview, "derivation", _STEPS),
    ("Preview", "two ambiguous derivations", preview, "ambiguity", f"{_STEPS[:3900]}\n{_STEPS[:3900]}"),
    ("Preview", "pairs of indexed names", preview, "pairs", filled("X_{1}", 8000)),
    ("Preview", "a long list of words", preview, "words", filled("ab, ", 7900, "out: a\nin: ")),
    ("Try a word", "1,000 letters, ambiguous", preview, "grammar", AMBIGUOUS, "ab" * 500),
    ("Try a word", "250,000 letters", preview, "grammar", AMBIGUOUS, "a" * 250_000),
    ("Try a word", "2,000 random rules", preview, "grammar", random_rules(20, 2000, 6), "ab" * 20),
    ("Try a word", "20 rules of 999 nullable symbols", preview, "grammar", long_rules(20) + "|ε", "ab" * 20),
    ("Try a word", "a tree of 2^30 leaves", preview, "grammar", doubling(30, "ε"), ""),
    ("Try a word", "1,000 letters on 1,000 stars", preview, "regex", "(a*b*)*" * 420, "ab" * 500),
    ("Load a file", "3,500 JFLAP rules", load, "grammar", _JFLAP.encode()),
    ("Load a file", "random bytes", load, "grammar", bytes(Random(0).choices(range(128, 256), k=500_000))),
    ("Load a file", "Greek letters", load, "grammar", "ε".encode() * 128_000),
    ("Load a file", "blank lines, for stages", load, "stages", b"S -> a" + b"\n" * NEAR_LIMIT),
    ("Submit", "600,000 quotation marks", send, '"' * 600_000),
    ("Practice", "a grammar that grows", practice, _GROWING, "ab" * 8),
    ("Practice", "long names", practice, _LONG_NAMES, "a" * 16),
    ("Practice", "a rule of 390 nullable symbols", practice, "S -> " + "S " * 390 + "| a | ε", "a" * 16),
    ("Practice", "a word of 2^30 letters", practice, doubling(30), "a"),
    ("Practice", "random rules", practice, random_rules(12, 90, 3), "ab" * 8),
    ("Result", "2,000 rules", stored, "task", rules(2000)),
    ("Result", "250,000 blank lines", stored, "task", "\n" * 250_000 + "S -> a"),
    ("Result", "250 rules of 999 symbols", stored, "task", long_rules(250)),
    ("Result", "255,000 quotation marks", stored, "task", '"' * NEAR_LIMIT),
    ("Result", "127,000 lines", stored, "task", filled("<\n", NEAR_LIMIT)),
    (
        "Result",
        "blank lines, in stages",
        partial(stored, control="stages"),
        "task",
        "\n" * 250_000 + "S -> a",
    ),
    ("Staff", "a submission of 250 long rules", stored, "submission", long_rules(250)),
    ("Staff", "a summary with 9,900 rules", stored, "summary", rules(9900)),
    (
        "Staff",
        "20 attempts of 127,000 lines",
        stored,
        "attempts",
        *(filled(f"{n:c}\n", NEAR_LIMIT) for n in range(65, 85)),
    ),
    ("Staff", "20 attempts of shuffled lines", stored, "attempts", *map(_shuffled_lines, range(20))),
    (
        "Staff",
        "20 comments full of maths",
        partial(stored, comment=filled("$a^b$ ", 4000)),
        "attempts",
        *"abcdefghijklmnopqrst",
    ),
    ("Task", "a 30 KB link, used 5,000 times", prompt, _LINK.format("a" * 30_000) + "[x] " * 5000),
    ("Task", "a 5 KB link, used 1,200 times", prompt, _LINK.format("é" * 5000) + "[x] " * 1200),
    ("Task", "a table of 2 million cells", prompt, _TABLE),
    ("Task", "open brackets", prompt, filled("[", 10_000)),
    ("Task", "open images", prompt, filled("![", 10_000)),
    ("Task", "open formulas", prompt, filled("$$a\n\n", 5000) + filled(r"\(", 5000)),
    ("Task", "nested lists", prompt, filled("- > " * 9 + "a\n", 10_000)),
    ("Task", "2,500 formulas", prompt, filled("$a$ ", 10_000)),
    ("Task", "long formulas", prompt, filled(f"${'a' * 3300}$ ", 10_000)),
    ("Task", "99,000 ampersands", prompt, "&" * 99_000),
    ("Task", "a given grammar of 2,000 rules", given, rules(2000)),
    ("Task", "a given grammar of 95 long rules", given, long_rules(95)),
    ("Solution", "Chomsky form of 900 rules", solution, {**GRAMMAR, "grammar": rules(300, _NULLABLE)}),
    (
        "Solution",
        "FOLLOW sets of 180 rules",
        solution,
        {**KEYS["pairs"], "grammar": rules(60, _NULLABLE), "ask": "follow"},
    ),
    ("Solution", "a short, dense Chomsky form", solution, {**GRAMMAR, "grammar": _DENSE}),
    ("Solution", "short, dense FOLLOW sets", solution, {**KEYS["pairs"], "grammar": _DENSE, "ask": "follow"}),
    (
        "History",
        "12 versions of 30,000 lines",
        history,
        lambda: (filled(f"{n:c}\n", 60_000) for n in range(65, 77)),
    ),
    (
        "Solution",
        "FOLLOW sets in 130 characters",
        solution,
        {**KEYS["pairs"], "grammar": _SMALL_DENSE, "ask": "follow"},
    ),
    (
        "Print",
        "30 personal problems",
        printed,
        {"kind": "transform", "forms": ["cnf"], "generate": {"difficulty": "hard"}},
    ),
    ("Print", "30 grammars of 95 long rules", printed, {**GRAMMAR, "grammar": long_rules(95)}),
    ("Print", "30 dense FOLLOW sets", printed, {**KEYS["pairs"], "grammar": _SMALL_DENSE, "ask": "follow"}),
    (
        "Print",
        "2,500 formulas, 31 times",
        printed,
        {**GRAMMAR, "prompt": filled("$a$ ", 9990)},
        filled("$a$ ", 10_000),
    ),
    ("History", "12 versions of like lines", history, lambda: (f"a\n{n}\n" * 48 for n in range(12))),
    ("Import", "200 unchanged assignments", import_again, 200, ""),
    ("Import", "80 changed assignments", import_again, 80, "New "),
    ("Import", "200 changed assignments", import_again, 200, "New "),
    (
        "Import",
        "bzip2 that understates 300 MB",
        upload,
        "a.zip",
        partial(understated, ZIP_BZIP2, 300_000_000),
    ),
    (
        "Import",
        "Deflate that understates 300 MB",
        upload,
        "a.zip",
        partial(understated, ZIP_DEFLATED, 300_000_000),
    ),
    (
        "Import",
        "1,000 files with one name",
        upload,
        "a.zip",
        lambda: zipped([("a.toml", b"#" * 400_000)] * 1000),
    ),
    ("Import", "20,000 other files", upload, "a.zip", lambda: zipped((f"{n}", "") for n in range(20_000))),
    (
        "Import",
        "200 assignments",
        upload,
        "a.zip",
        lambda: zipped((f"a{n}.toml", source(title=f"{n}")) for n in range(200)),
    ),
    (
        "Import",
        "200 files of random bytes",
        upload,
        "a.zip",
        lambda: zipped((f"a{n}.toml", bytes(Random(n).choices(range(128, 256), k=2400))) for n in range(200)),
    ),
    (
        "Import",
        "2 grammars of 2,000 rules",
        upload,
        "a.zip",
        lambda: zipped((f"a{n}.toml", source(grammar=rules(2000 - n) + "\nX0 -> a")) for n in range(2)),
    ),
    ("Import", "a key of 45,000 parts", upload, "a.toml", b"a." * 45_000 + b"a = 1"),
    (
        "Import",
        "12,000 unknown keys",
        upload,
        "a.toml",
        (source() + "".join(f"k{n}=1\n" for n in range(12_000))).encode(),
    ),
    ("Editor", "a key of 45,000 parts", partial(edit, action="as-fields", text="a." * 45_000 + "a = 1")),
    (
        "Editor",
        "600,000 characters of lists",
        partial(edit, action="as-fields", text=filled("1,", 600_000, "a=[") + "]"),
    ),
    (
        "Editor",
        "a prompt of 600,000 characters",
        partial(edit, base=source(), **{"key-prompt": filled("abcdefgh\n", 600_000)}),
    ),
    (
        "Editor",
        "a file of 45,000 comments",
        partial(edit, base=source() + "#\n" * 45_000, **{"key-prompt": "a"}),
    ),
]

CASES = {(group, name): (prepare, arguments) for group, name, prepare, *arguments in _CASES}
