import tomllib

from grader.courses.coursework.authoring.merging import with_version
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course
from tests.support.classroom import CNF_TASK, source


def test_an_earlier_version_gets_todays_terms_where_it_states_none():
    today = source(due="2027-03-01", attempts=3, prompt="A later hint.")
    assignment = CourseAssignment(source=today, kind="transform", course=Course(time_zone="UTC"))
    merged = with_version(assignment, source(attempts=1))
    assert tomllib.loads(merged.source) == CNF_TASK | {"due": "2027-03-01", "attempts": 1}
    assert merged.sentences == [
        "Changed: attempts (from 3 to 1), prompt (removed).",
        "Kept as set in the browser: due.",
    ]
