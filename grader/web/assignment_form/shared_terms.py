"""The terms that a homework sets for its parts: in words, and as the fields of its form and of theirs."""

from dataclasses import replace

from grader.courses.grades.terms import StudentTerms, homework_terms
from grader.exercises.assignment import Assignment
from grader.exercises.homework import SHARED_KEYS, HomeworkFile
from grader.store.tables.assignments import Homework
from grader.web.assignment_form.layout import Layout, layout_of
from grader.web.assignment_form.widgets import Block, Moment, Widget
from grader.web.assignment_form.wording import key_label, value_label
from grader.web.drawing.times import local_time


def terms_in_words(terms: StudentTerms) -> dict[str, str]:
    """A phrase for each key that a homework can set."""
    zone = terms.zone
    return {
        "opens": local_time(terms.opens, zone.key) if terms.opens else "When published",
        "due": local_time(terms.due, zone.key) if terms.due else "No deadline",
        "closes": local_time(terms.closes, zone.key) if terms.closes else "Never",
        "late_penalty": f"{terms.late_penalty:g}",
        "attempts": str(terms.attempts or "No limit"),
        "counts": value_label(terms.counts),
        "feedback": value_label(terms.feedback),
        "feedback_after_close": value_label(terms.feedback_once_closed),
    }


def homework_layout() -> Layout:
    """The fields of a homework's own form."""
    keys, usual = HomeworkFile.model_fields, layout_of(Assignment)
    wording = [
        sort(key, key_label(key), keys[key].description or "", required=keys[key].is_required())
        for sort, key in ((Widget, "title"), (Block, "introduction"))
    ]
    return Layout(wording, [], usual.dates, [one for one in usual.grading if one.key in SHARED_KEYS], ())


def following(layout: Layout, homework: Homework) -> Layout:
    """A part's layout. A field that is left blank follows the homework, and says what that gives."""
    words = terms_in_words(homework_terms(homework))

    def follow(widget: Widget) -> Widget:
        if widget.key not in words:
            return widget
        hint = f"Homework: {words[widget.key]}"
        if isinstance(widget, Moment):
            return replace(widget, help=f"{hint}.")
        return replace(widget, default=None, placeholder=hint)

    return layout._replace(dates=list(map(follow, layout.dates)), grading=list(map(follow, layout.grading)))
