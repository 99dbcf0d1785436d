"""The server's side of the answer form (parts/editor.html): reading what it posts, and previews."""

from flask import Flask, Response, jsonify, render_template, request
from werkzeug.exceptions import HTTPException

from grader.exercises.assignment import Assignment, Preview, Task
from grader.exercises.drafts import check_draft, excess_of
from grader.exercises.report import Report
from grader.notation.decoding import check_is_text, decode
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_ANSWER_BYTES, TOO_MANY_BYTES, check_size
from grader.web.controls import serving
from grader.web.controls.registry import CONTROLS, control_for
from grader.web.drawing.allowance import WHOLE_PAGE
from grader.web.drawing.listing import lines_of
from grader.web.machine_editor import assist_drawing, with_places_of

_LONGEST_QUOTED_LINE = 300
_LARGEST_FILE = 2 * MAX_ANSWER_BYTES + 2  # as UTF-16


def init_app(app: Flask) -> None:
    serving.init_app(app)


def typed_answer(task: Task) -> str:
    """The answer in the request's fields."""
    control = control_for(task)
    return control.to_answer(request.form.getlist(control.field), task).replace("\r\n", "\n")


def is_blank(task: Task) -> bool:
    return not any(value.strip() for value in request.form.getlist(control_for(task).field))


def uploaded_answer() -> str | None:
    """The text of the request's file, if it has one. Raises NotationError for a file that is not text."""
    upload = request.files.get("file")
    if not upload:
        return None
    data = upload.read()
    if len(data) > _LARGEST_FILE:
        check_is_text(data)
        raise NotationError(TOO_MANY_BYTES)
    text = decode(data)
    check_size(text)
    if not text.strip():
        raise NotationError("This file is empty.")
    return text


def unsent_answer() -> str:
    """The answer in a request that failed, for the student to copy. It needs no database."""
    try:
        form = request.form
    except HTTPException:  # too large, or cut off
        return ""
    # The task is not known here, so every control is asked. Those that share a field give the same text.
    texts = dict.fromkeys(control.to_copy(form.getlist(control.field)) for control in CONTROLS.values())
    return "\n\n".join(filter(None, texts)).strip()


def assist(assignment: Assignment) -> Response:
    """Answer static/js/preview.js: load a file, try a word on the draft, or show how the draft is read."""
    task = assignment.task()
    if task.machine and "drawing" in request.form:
        return assist_drawing(task.machine)
    try:
        if (uploaded := uploaded_answer()) is not None:
            return _loaded(uploaded, assignment, task)
    except NotationError as error:
        return jsonify(refusal=str(error))
    answer, word = typed_answer(task), request.form.get("try_word")
    if is_blank(task):
        return jsonify(
            html="" if word is None else _html(preview=Preview(summary="Write your answer first."))
        )
    try:
        check_draft(answer, task, word or "")
        if word is not None:
            return jsonify(html=_html(preview=assignment.try_word(answer, word)))
        preview = assignment.preview(answer)
    except NotationError as error:
        if word is not None:
            return jsonify(html=_html(error=error))
        readings = Report.unreadable(error, answer).findings[0].readings
        return jsonify(html=_html(error=error, faulty_line=_line_of(answer, error), readings=readings))
    return jsonify(html=_html(preview=preview))


def _loaded(uploaded: str, assignment: Assignment, task: Task) -> Response:
    """Put a file into the control's fields. One that is too large to preview is not rewritten."""
    control = control_for(task)
    text = uploaded if excess_of(uploaded, task) else control.from_file(uploaded, assignment)
    text = with_places_of(uploaded, text) if task.machine else text
    values = control.to_values(text, task)
    reply = jsonify(text=text, values=values)
    # The page needs only the values, and JSON can make a text several times as long.
    return reply if len(reply.data) <= WHOLE_PAGE else jsonify(values=values)


def _html(**context: object) -> str:
    return render_template("parts/preview.html", **context)


def _line_of(answer: str, error: NotationError) -> str | None:
    lines = lines_of(answer) if error.line else []
    line = lines[error.line - 1] if error.line and error.line <= len(lines) else None
    return line if line and len(line) <= _LONGEST_QUOTED_LINE else None
