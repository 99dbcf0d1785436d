from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.administration import set_rights
from grader.courses.people.enrolment_changes import change_role, correct_enrolment, remove_enrolment
from grader.store.tables.people import Enrolment
from tests.support.databases import on_both_databases

STEPPING_DOWN = {
    "removal": lambda session, own: remove_enrolment(session, own, own.user),
    "role": lambda session, own: change_role(session, own, "assistant", own.user),
    "administrator": lambda session, own: set_rights(session, own.user, own.user, is_admin=False),
}


@on_both_databases
@pytest.mark.parametrize("how", STEPPING_DOWN)
def test_of_two_who_step_down_at_once_one_stays(classroom, database, how):
    ids, together = [classroom.person("instructor", admin=True).id for _ in range(2)], Barrier(2)

    def step_down(number):
        with database.session() as session:
            own = session.get(Enrolment, number)
            together.wait()
            try:
                STEPPING_DOWN[how](session, own)
            except RefusalError:
                return False
            session.commit()
            return True

    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(step_down, ids)) == [False, True]


def test_two_students_cannot_share_an_id(classroom, session):
    actor, first, second = (
        classroom.person("instructor").user,
        classroom.person(name="Ann"),
        classroom.person(),
    )
    correct_enrolment(session, first, {"external_id": " 007 ", "section": "A"}, actor)
    correct_enrolment(session, second, {"section": "A"}, actor)
    with pytest.raises(FieldError, match="Ann already has this"):
        correct_enrolment(session, second, {"external_id": "007"}, actor)
