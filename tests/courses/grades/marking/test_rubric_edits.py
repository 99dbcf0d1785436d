import re

import pytest

from grader.courses.coursework.authoring.importing import import_folder
from grader.courses.coursework.rubrics import delete_item
from grader.courses.errors import RefusalError
from grader.courses.grades.marking.marks import written_in
from grader.courses.grades.marking.queue import claim_next
from grader.exercises.kinds.written.rubric import id_from_text
from grader.store.tables.base import now
from tests.support.classroom import source
from tests.support.marking import BASE, ESSAY, PROOF, SLIP, STEP, give_mark, release, rubric


class Marked:
    """Two released marks: 4 points for the base case, and 6 less 1 for the step."""

    def __init__(self, classroom):
        self.classroom, self.task = classroom, classroom.assignment(**ESSAY)
        self.marker, self.students = classroom.person("instructor"), [classroom.person(), classroom.person()]
        self.marks = [
            give_mark(classroom, classroom.graded(self.task, student, PROOF), self.marker, *ticks)
            for student, ticks in zip(self.students, [(BASE,), (STEP, SLIP)], strict=True)
        ]
        release(classroom, self.task)

    def edit(self, *items):
        self.classroom.assignment(kind="written", rubric=rubric(*items))

    @property
    def scores(self):
        return [self.classroom.grade(self.task, student).score for student in self.students]

    @property
    def ticked(self):
        items = written_in(self.task.source).rubric
        return [{item.text for item in items if mark.ticks.get(item.id)} for mark in self.marks]


@pytest.fixture
def marked(classroom):
    return Marked(classroom)


def test_new_points_change_every_mark_whatever_the_order(marked):
    marked.edit((-3, SLIP), (8, STEP), (2, BASE))
    assert (marked.scores, marked.ticked) == ([0.2, 0.5], [{BASE}, {STEP, SLIP}])


def test_a_text_keeps_its_marks_when_ids_are_given_swapped_or_dropped(marked):
    for ids in (["x", "y", "z"], ["y", "z", "x"], [""] * 3):
        marked.edit(*zip((4, 6, -1), (BASE, STEP, SLIP), ids, strict=True))
        assert (marked.scores, marked.ticked) == ([0.4, 0.5], [{BASE}, {STEP, SLIP}])


def test_a_file_that_rewords_an_item_is_refused_until_it_gives_the_id(marked, session, tmp_path):
    def import_with(*item):
        text = source(kind="written", rubric=rubric(item, (6, STEP), (-1, SLIP)))
        (tmp_path / "cnf.toml").write_text(text, encoding="utf-8")
        import_folder(session, "theory", tmp_path)

    with pytest.raises(RefusalError, match=f"no longer has the item “{BASE}”") as refusal:
        import_with(4, "Starts at zero")
    session.rollback()
    assert marked.task.version == 1
    import_with(4, "Starts at zero", re.search(r'id = "(\w+)"', str(refusal.value))[1])
    assert (marked.scores, marked.ticked) == ([0.4, 0.5], [{"Starts at zero"}, {STEP, SLIP}])


def test_a_new_item_lowers_no_score_before_a_marker_has_judged_it(marked, classroom, session):
    old = (4, BASE), (6, STEP), (-1, SLIP)
    marked.edit(*old, (-2, "Illegible"))
    assert claim_next(session, marked.task, marked.marker.user, now()) is None
    marked.edit(*old, (10, "Concludes"))
    assert marked.scores == [0.4, 0.5]
    again = claim_next(session, marked.task, marked.marker.user, now())
    give_mark(classroom, again.submission, marked.marker, BASE)
    assert marked.scores == [0.2, 0.5]

    # Nobody has it ticked, but taking its rewording for a deletion would raise the first score.
    with pytest.raises(RefusalError, match="“Concludes”, which is part of 1 mark"):
        marked.edit(*old, (10, "Draws the conclusion"))
    session.rollback()
    marked.edit(*old)
    assert marked.scores == [0.4, 0.5]


def test_a_ticked_item_is_deleted_only_on_purpose(marked, session):
    with pytest.raises(RefusalError, match="To delete it"):
        marked.edit((4, BASE), (6, STEP))
    session.rollback()
    delete_item(session, marked.task, id_from_text(SLIP), marked.marker.user)
    delete_item(session, marked.task, id_from_text(BASE), marked.marker.user)
    session.commit()
    assert (marked.scores, marked.ticked) == ([0, 1], [set(), {STEP}])
    with pytest.raises(RefusalError, match="needs an item with positive points"):
        delete_item(session, marked.task, id_from_text(STEP), marked.marker.user)
