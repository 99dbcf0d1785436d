"""The server's half of parts/editor.html: between the fields of an input and the one text of an answer."""

import re
from contextlib import suppress
from itertools import islice

from flask import Flask, Response, jsonify, render_template, request
from werkzeug.exceptions import HTTPException

from grader.exercises.assignment import Assignment, Preview, Task
from grader.exercises.exhibits import Exhibit
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.regular.automata import Automaton, Transition
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.regular.writing import write_automaton
from grader.notation.staged_text import join_stages, split_stages
from grader.notation.writing import write_grammar
from grader.web.drawing.listing import lines_of

_LONGEST_QUOTED_LINE = 300


def init_app(app: Flask) -> None:
    app.jinja_env.filters.update(cell_texts=cell_texts, stage_texts=stage_texts, given_grammar=given_grammar)
    app.jinja_env.globals.update(unsent_answer=unsent_answer)


def typed_answer(task: Task) -> str:
    """The answer in the request's fields."""
    if task.input == "cyk":
        text = _join_cells(request.form.getlist("cell"), len(task.labels))
    elif task.input == "stages":
        text = join_stages(request.form.getlist("stage"))
    else:
        text = request.form.get("answer", "")
    return text.replace("\r\n", "\n")


def is_blank() -> bool:
    return not any(
        text.strip() for name in ("answer", "stage", "cell") for text in request.form.getlist(name)
    )


def uploaded_answer() -> str | None:
    """The text of the request's file, if it has one. Raises NotationError for a file that is not text."""
    upload = request.files.get("file")
    if not upload:
        return None
    text = decode(upload.read())
    if not text.strip():
        raise NotationError("This file is empty.")
    return text


def unsent_answer() -> str:
    try:
        fields = request.form
    except HTTPException:  # too large, or cut off
        return ""
    cells = [f"{{{cell}}}" for cell in fields.getlist("cell")]
    return "\n\n".join([*fields.getlist("answer"), *fields.getlist("stage"), " ".join(cells)]).strip()


def assist(assignment: Assignment) -> Response:
    """For the editor's script: a file's text, a word tried on the draft, or how the draft is read."""
    try:
        if (text := uploaded_answer()) is not None:
            return jsonify(text=_editable(assignment, text))
    except NotationError as error:
        return jsonify(refusal=str(error))
    answer = typed_answer(assignment.task())
    word = request.form.get("try_word")
    if is_blank():
        return jsonify(
            html="" if word is None else _html(preview=Preview(summary="Write your answer first."))
        )
    try:
        if word is not None:
            return jsonify(html=_html(preview=assignment.try_word(answer, word)))
        preview = assignment.preview(answer)
    except NotationError as error:
        return jsonify(html=_html(error=error, faulty_line=_line_of(answer, error) if word is None else None))
    return jsonify(html=_html(preview=preview))


def _editable(assignment: Assignment, text: str) -> str:
    """A JFLAP file in the notation that people type, provided that both are read in just the same way."""
    if "<structure" in text:
        with suppress(NotationError):
            reading = assignment.preview(text)
            plain = "\n".join(map(_written, reading.exhibits))
            if assignment.preview(plain) == reading:
                return plain
    return text


def _written(exhibit: Exhibit) -> str:
    if exhibit.type == "grammar":
        rules = (
            Rule(Variable(rule.left), tuple(Variable(s.name) if s.variable else s.name for s in rule.right))
            for rule in exhibit.rules
        )
        return write_grammar(Grammar(Variable(exhibit.start), tuple(rules)))
    if exhibit.type == "automaton":
        edges = (Transition(edge.source, tuple(edge.label), edge.target) for edge in exhibit.transitions)
        return write_automaton(Automaton.of(exhibit.starts, exhibit.accepting, edges, exhibit.states))
    return exhibit.text if exhibit.type == "text" else ""


def _html(**context: object) -> str:
    return render_template("parts/preview.html", **context)


def _line_of(answer: str, error: NotationError) -> str | None:
    lines = dict(enumerate(lines_of(answer), start=1))
    line = lines.get(error.line) if error.line else None
    return line if line and len(line) <= _LONGEST_QUOTED_LINE else None


def _join_cells(cells: list[str], size: int) -> str:
    # A brace or a line break typed in a cell would shift the cells after it.
    plain = (re.sub(r"[{}\s]+", " ", cell.replace("_{", "_")).strip() for cell in cells)
    braced = (f"{{{cell}}}" for cell in plain)
    return "\n".join(" ".join(islice(braced, width)) for width in range(size, 0, -1))


def cell_texts(answer: str, task: Task) -> list[list[str]]:
    """What goes in each cell of the grid: blank where the answer has nothing for it."""
    size = len(task.labels)
    rows = [cells for line in lines_of(answer) if (cells := re.findall(r"\{([^{}]*)\}", line))]
    return [(row + [""] * size)[:size] for row in (rows + [[]] * size)[:size]]


def stage_texts(answer: str, task: Task) -> list[str]:
    """What goes in each stage's box. Text that cannot be divided goes, whole, in the first."""
    count = len(task.labels)
    as_typed = answer.split(join_stages(["", ""]))
    if len(as_typed) == count:
        return as_typed
    try:
        return [stage.strip("\n") for stage in split_stages(answer, count)]
    except NotationError:
        return [answer, *[""] * (count - 1)]


def given_grammar(task: Task) -> str | None:
    """The grammar to start an answer from, when the task shows exactly one."""
    shown = [exhibit for exhibit in task.exhibits if exhibit.type == "grammar"]
    return _written(shown[0]) if task.input in ("grammar", "stages") and len(shown) == 1 else None
