"""Submissions that end up on the review list."""

from unittest.mock import patch

from grader.exercises.assignment import Assignment
from grader.exercises.report import Report
from tests.support.classroom import RIGHT


def failed(classroom, assignment, student, answer=RIGHT):
    with patch.object(Assignment, "grade", side_effect=MemoryError):
        return classroom.graded(assignment, student, answer)


def undecided(classroom, assignment, student, answer=RIGHT):
    report = Report(verdict="undecided", score=0, summary="The comparison could not be finished.")
    with patch.object(Assignment, "grade", return_value=report):
        return classroom.graded(assignment, student, answer)
