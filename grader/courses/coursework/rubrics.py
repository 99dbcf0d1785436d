"""Deleting a rubric item that marks use, which an ordinary edit refuses to do."""

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.errors import RefusalError
from grader.courses.grades.marking.marks import written_in
from grader.courses.grades.marking.rubric_edits import forget_item
from grader.exercises.kinds.written.rubric import full_points
from grader.exercises.toml_text import read_toml
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import User


def delete_item(session: Session, assignment: CourseAssignment, item_id: str, actor: User) -> None:
    """Delete the item from the rubric and from every mark."""
    lock(session, assignment.course)
    lock(session, assignment)
    rubric = written_in(assignment.source).rubric
    kept = [place for place, item in enumerate(rubric) if item.id != item_id]
    if len(kept) == len(rubric):
        raise RefusalError("The rubric no longer has this item.")
    if not full_points([rubric[place] for place in kept]):
        raise RefusalError("A rubric needs an item with positive points. Add another before deleting this.")
    forget_item(session, assignment, item_id, actor)
    as_written = read_toml(assignment.source)["rubric"]
    source = with_keys(assignment.source, {"rubric": [as_written[place] for place in kept]})
    save_assignment(session, assignment.course, assignment.slug, source, actor)
