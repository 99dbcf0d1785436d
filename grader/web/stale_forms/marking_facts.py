"""What the forms for marking written answers depend on."""

from flask import abort

from grader.courses.grades.marking.marks import mark_of, written_in
from grader.courses.reports.marking import marking_progress
from grader.exercises.wording import counted
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.version import Fact, digest_of


def rubric(target: Target) -> list[Fact]:
    if target.assignment.kind != "written":
        abort(404)
    items = [(item.id, item.points, item.text) for item in written_in(target.assignment.source).rubric]
    return [Fact("The rubric", counted(len(items), "item"), digest_of(items))]


def rubric_mark(target: Target) -> list[Fact]:
    mark = mark_of(target.session, target.submission) if target.submission.is_written else abort(404)
    ticked = sorted(filter(mark.ticks.get, mark.ticks))
    text = "" if mark.score is None else f"{mark.score:.0%}, with {counted(len(ticked), 'tick')}"
    return [
        *rubric(target),
        Fact("Mark", text, digest_of((text, ticked, float(mark.adjustment)))),
        Fact("Comment", mark.comment),
        Fact("Released", "yes" if mark.is_released else "no"),
    ]


def marks_to_release(target: Target) -> list[Fact]:
    assignment_id = target.assignment.id
    progress = marking_progress(target.session, [assignment_id])[assignment_id]
    counts = {"Marks to release": progress.to_release, "Marks released": progress.released}
    return [*rubric(target), *(Fact(label, str(count)) for label, count in counts.items())]
