"""Keeping the letters in stored answers to a choice true to the options that they meant."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.exercises.assignment import Assignment
from grader.exercises.kinds.choice.assignment import ChoiceAssignment
from grader.exercises.loading import parse_assignment
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Submission


def require_options_in_place(session: Session, assignment: CourseAssignment, edited: Assignment) -> None:
    """Refuse to give an option another letter once students have answered. A regrade would misread them."""
    earlier = parse_assignment(assignment.source)
    if not (isinstance(earlier, ChoiceAssignment) and isinstance(edited, ChoiceAssignment)):
        return
    places = {option.text: place for place, option in enumerate(edited.options)}
    has_moved = any(places.get(option.text, place) != place for place, option in enumerate(earlier.options))
    answers = select(Submission.id).filter_by(assignment_id=assignment.id, is_try_out=False)
    if (has_moved or len(edited.options) < len(earlier.options)) and session.scalar(answers.limit(1)):
        raise RefusalError(
            f"Students have answered “{assignment.title}” by letter, so its options can no longer be moved "
            "or deleted. You can reword them, add more at the end, and change which are right."
        )
