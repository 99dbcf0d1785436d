"""A written problem to test with, and marking it through the product's own functions."""

from grader.courses.grades.marking.marks import mark_of, save_mark, written_in
from grader.courses.grades.marking.releasing import release_marks

BASE, STEP, SLIP = "Has a base case", "Proves the step for $n + 1$", "Assumes what is to be shown"
PROOF = "By induction on $n$."


def rubric(*items):
    """Each item is (points, text) or (points, text, id)."""
    return [dict(zip(("points", "text", "id"), item, strict=False)) for item in items]


ESSAY = {"kind": "written", "rubric": rubric((4, BASE), (6, STEP), (-1, SLIP))}


def give_mark(classroom, submission, marker, *texts, **more):
    """Tick the items with these texts, and commit."""
    ids = {item.text: item.id for item in written_in(submission.assignment.source).rubric}
    mark = mark_of(classroom.session, submission)
    save_mark(classroom.session, mark, [ids[text] for text in texts], marker.user, **more)
    classroom.session.commit()
    return mark


def release(classroom, assignment):
    count = release_marks(classroom.session, assignment, None)
    classroom.session.commit()
    return count
