from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from grader.courses.errors import RefusalError
from grader.courses.grades.variants import variant_for
from grader.exercises.personal import Personal
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment
from tests.support.databases import on_both_databases

OWN = {"kind": "transform", "forms": ["cnf"], "generate": {"difficulty": "easy"}}


def test_each_student_is_graded_on_their_own_variant(classroom, session):
    assignment, one, other = classroom.assignment(**OWN), classroom.person(), classroom.person()
    answer = variant_for(session, assignment, one).solve()
    verdicts = [classroom.graded(assignment, student, answer).verdict for student in (one, other)]
    assert verdicts == ["correct", "incorrect"]


def test_neither_an_upgrade_nor_a_new_version_changes_a_variant_once_shown(classroom, session, monkeypatch):
    assignment, student = classroom.assignment(**OWN), classroom.person()
    shown = variant_for(session, assignment, student).grammar
    monkeypatch.setattr(Personal, "draw_variant", lambda *_: {"grammar": "S -> a b"})
    classroom.assignment(kind="transform", forms=["gnf"], generate={"difficulty": "hard"})
    variant = variant_for(session, assignment, student)
    assert (variant.grammar, variant.forms) == (shown, ["gnf"])
    assert variant_for(session, assignment, classroom.person()).grammar == "S -> a b"


def test_a_class_variant_cannot_replace_those_already_shown(classroom, session):
    variant_for(session, classroom.assignment(**OWN), classroom.person())
    with pytest.raises(RefusalError, match="can no longer change"):
        classroom.assignment()


@on_both_databases
def test_racing_first_visits_see_one_variant_for_each_student(classroom, database):
    assignment_id = classroom.assignment(**OWN).id
    visitors = [classroom.person().id, classroom.person().id] * 3
    classroom.session.commit()
    together = Barrier(len(visitors))

    def visit(enrolment_id):
        together.wait()
        with database.session() as session:
            assignment, student = (
                session.get(CourseAssignment, assignment_id),
                session.get(Enrolment, enrolment_id),
            )
            return enrolment_id, variant_for(session, assignment, student).grammar

    with ThreadPoolExecutor(len(visitors)) as pool:
        seen = set(pool.map(visit, visitors))
    assert len(seen) == len({grammar for _, grammar in seen}) == 2
