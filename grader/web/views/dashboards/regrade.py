"""Regrading an assignment: propose, see what would change, apply."""

from collections.abc import Callable

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades import outdated, regrading
from grader.courses.grades.terms import terms_of
from grader.courses.reports.paging import page_of_list
from grader.monitoring.health import queue_health
from grader.store.tables.work import Regrade
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_user, db
from grader.web.views.arguments import asked_page
from grader.web.views.dashboards.shared import blueprint, carry_out


@blueprint.get("/results/<slug>/regrade")
@allow(Who.INSTRUCTOR)
def regrade(slug: str) -> str:
    assignment = assignment_or_404(slug)
    latest = regrading.latest_regrade(db(), assignment)
    progress = regrading.progress_of(db(), latest) if latest else None
    stage = _stage(latest, progress)
    changes = regrading.changes_in(db(), latest) if latest and stage == "ready" else []
    return render_template(
        "dashboards/regrade.html",
        assignment=assignment,
        terms=terms_of(assignment),
        regrade=latest,
        progress=progress,
        stage=stage,
        changes=changes,
        page=page_of_list(changes, asked_page()),
        overturned=_count_overturned(changes),
        outdated=outdated.count_outdated(db(), assignment),
        older_marking=outdated.count_older_marking(db(), assignment),
        health=queue_health(db()),
    )


@blueprint.post("/results/<slug>/regrade")
@allow(Who.INSTRUCTOR)
def propose_regrade(slug: str) -> ResponseReturnValue:
    def change() -> str:
        regrading.propose_regrade(db(), assignment_or_404(slug), current_user())
        return ""

    return _carry_out(change, slug)


@blueprint.post("/results/<slug>/regrade/apply")
@allow(Who.INSTRUCTOR)
def apply_regrade(slug: str) -> ResponseReturnValue:
    def change() -> str:
        latest = regrading.latest_regrade(db(), assignment_or_404(slug))
        if latest is None or latest.id != request.form.get("regrade", type=int):
            raise RefusalError("The regrade that you looked at has been discarded or replaced.")
        agreed = request.form.get("drop_staff_scores", type=int)
        if agreed is not None and agreed != _count_overturned(regrading.changes_in(db(), latest)):
            raise RefusalError("Staff have changed some scores since you looked. Check the list again.")
        regrading.apply_regrade(db(), latest, current_user(), drop_staff_scores=agreed is not None)
        return ""

    return _carry_out(change, slug)


@blueprint.post("/results/<slug>/regrade/discard")
@allow(Who.INSTRUCTOR)
def discard_regrade(slug: str) -> ResponseReturnValue:
    def change() -> str:
        regrading.discard_proposal(db(), assignment_or_404(slug))
        return "The regrade was discarded. No score has changed."

    return _carry_out(change, slug)


def _count_overturned(changes: list[regrading.Change]) -> int:
    return sum(len(change.overturned) for change in changes)


def _stage(latest: Regrade | None, progress: regrading.RegradeProgress | None) -> str:
    if latest is None or progress is None:
        return "none"
    if latest.state != "proposed":
        return latest.state
    if outdated.is_stale(db(), latest):
        return "stale"
    return "computing" if progress.waiting else "ready"


def _carry_out(change: Callable[[], str], slug: str) -> ResponseReturnValue:
    return carry_out(change, lambda: url_for(".regrade", slug=slug), lambda: regrade(slug))
