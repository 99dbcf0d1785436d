from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from grader.courses.coursework.assignments import save_assignment
from grader.courses.errors import RefusalError
from grader.courses.grades.marking.marks import save_mark
from grader.courses.grades.marking.queue import LEASE, claim_next
from grader.courses.grades.marking.releasing import release_marks
from grader.exercises.kinds.written.rubric import id_from_text
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.people import User
from tests.support.classroom import source
from tests.support.databases import on_both_databases
from tests.support.marking import BASE, ESSAY, PROOF, SLIP, STEP, give_mark, release, rubric


def test_an_answer_is_held_until_it_is_skipped_or_its_lease_ends(classroom, session):
    task, one, other = classroom.assignment(**ESSAY), *(classroom.person("assistant") for _ in range(2))
    classroom.graded(task, one, "A try-out.")
    first, second = (classroom.graded(task, classroom.person(), PROOF) for _ in range(2))

    def claimed(marker, at=None, after=0):
        mark = claim_next(session, task, marker.user, at or now(), after=after)
        session.commit()
        return mark and mark.submission

    assert [claimed(one), claimed(one, after=first.id), claimed(other, after=second.id)] == [
        first,
        second,
        first,
    ]
    with pytest.raises(RefusalError, match=f"{one.user.name} is marking"):
        give_mark(classroom, second, other, BASE)
    give_mark(classroom, first, other, BASE)
    assert [claimed(other), claimed(other, at=now() + 2 * LEASE)] == [None, second]


@on_both_databases
def test_markers_at_once_get_each_answer_once_while_the_rubric_changes(classroom, database):
    task, students = classroom.assignment(**ESSAY), [classroom.person() for _ in range(24)]
    sent = [classroom.submit(task, student, PROOF).id for student in students]
    classroom.work_off_queue()
    task_id, markers = task.id, [classroom.person("assistant").user_id for _ in range(5)]
    classroom.session.commit()
    barrier = Barrier(len(markers) + 1)

    def mark_all(user_id):
        got = []
        with database.session() as session:
            assignment, user = session.get(CourseAssignment, task_id), session.get(User, user_id)
            barrier.wait()
            while mark := claim_next(session, assignment, user, now()):
                session.commit()
                got.append(mark.submission_id)
                save_mark(session, mark, [id_from_text(BASE)], user)
                session.commit()
        return got

    def edit_and_release():
        with database.session() as session:
            assignment = session.get(CourseAssignment, task_id)
            barrier.wait()
            for points in (1, 3, 2):
                text = source(kind="written", rubric=rubric((points, BASE), (6, STEP), (-1, SLIP)))
                save_assignment(session, assignment.course, "cnf", text, None)
                session.commit()
                release_marks(session, assignment, None)
                session.commit()

    with ThreadPoolExecutor(barrier.parties) as pool:
        editing = pool.submit(edit_and_release)
        handed_out = [number for got in pool.map(mark_all, markers) for number in got]
        editing.result()
    assert sorted(handed_out) == sent
    release(classroom, task)
    assert {classroom.grade(task, student).score for student in students} == {0.25}
