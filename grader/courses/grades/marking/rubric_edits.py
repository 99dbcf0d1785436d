"""Carrying marks over to an edited rubric."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.marking.marks import lock_marks, written_in
from grader.courses.grades.marking.releasing import update_grades
from grader.exercises.kinds.written.assignment import WrittenAssignment
from grader.exercises.kinds.written.rubric import Rubric, successors
from grader.exercises.loading import parse_assignment
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import User


def follow_rubric(
    session: Session, assignment: CourseAssignment, earlier_source: str, author: User | None
) -> None:
    """Work every mark out again, after the assignment has been edited from `earlier_source`.

    Raises RefusalError if a tick would be lost, or if it is unclear whether an item was reworded.
    """
    before, after = parse_assignment(earlier_source), parse_assignment(assignment.source)
    if not (isinstance(before, WrittenAssignment) and isinstance(after, WrittenAssignment)):
        return
    if (before.rubric, before.partial_credit) == (after.rubric, after.partial_credit):
        return
    marks, grades = lock_marks(session, assignment)
    if not marks:
        return
    new_id = successors(before.rubric, after.rubric)
    _require_nothing_lost(before.rubric, after, new_id, marks)
    changed = []
    for mark in marks:
        mark.ticks = {new_id[old]: ticked for old, ticked in mark.ticks.items() if old in new_id}
        mark.is_complete = all(item.id in mark.ticks for item in after.rubric if item.points > 0)
        if (score := after.score_for(mark.ticks, mark.adjustment)) != mark.score:
            mark.score = score
            changed.append(mark)
    update_grades(session, assignment, [mark for mark in changed if mark.is_released], grades)
    detail = [*_differences(before.rubric, after.rubric, new_id), f"Scores changed: {len(changed)}."]
    audit.record_on(session, author, assignment, "rubric.changed", " ".join(detail))


def forget_item(session: Session, assignment: CourseAssignment, item_id: str, actor: User) -> None:
    """Take an item off every mark, so that it can be deleted. Save the rubric without it next."""
    marks, grades = lock_marks(session, assignment)
    [text] = (item.text for item in written_in(assignment.source).rubric if item.id == item_id)
    for mark in marks:
        if mark.ticks.get(item_id):
            detail = f"The mark of submission {mark.submission_id} lost the deleted item “{text}”."
            audit.record_on(session, actor, grades[mark.submission.enrolment_id], "submission.marked", detail)
        mark.ticks = {key: ticked for key, ticked in mark.ticks.items() if key != item_id}


def _require_nothing_lost(
    before: Rubric, after: WrittenAssignment, new_id: dict[str, str], marks: Sequence[RubricMark]
) -> None:
    has_new_items = len(after.rubric) > len(new_id)
    for item in (item for item in before if item.id not in new_id):
        # Marks that went without an item would gain if its rewording were taken for a deletion.
        uses = sum(
            mark.ticks[item.id] or (has_new_items and item.points > 0)
            for mark in marks
            if item.id in mark.ticks
        )
        if uses:
            raise RefusalError(
                f"The rubric of “{after.title}” no longer has the item “{item.text}”, which is part of "
                f'{counted(uses, "mark")}. If you reworded it in the file, give it id = "{item.id}". '
                "To delete it, use the problem’s page under Marking."
            )


def _differences(before: Rubric, after: Rubric, new_id: dict[str, str]) -> list[str]:
    added, sentences = {item.id: item for item in after}, []
    for old in before:
        if old.id not in new_id:
            sentences.append(f"Deleted “{old.text}”.")
            continue
        new = added.pop(new_id[old.id])
        if new.text != old.text:
            sentences.append(f"Reworded “{old.text}” as “{new.text}”.")
        if new.points != old.points:
            sentences.append(f"The points of “{new.text}” went from {old.points:g} to {new.points:g}.")
    return [*sentences, *(f"Added “{item.text}”." for item in added.values())]
