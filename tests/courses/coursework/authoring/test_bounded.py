import time

import pytest

from grader.courses.coursework.authoring import bounded
from grader.courses.coursework.authoring.inspection import inspect_source
from grader.courses.errors import RefusalError
from tests.support.classroom import source


def test_an_inspection_comes_back_from_its_process():
    found = inspect_source(source(forms=["no-unit"]))
    assert (found.task.input, found.errors, len(found.concerns)) == ("grammar", [], 1)


def test_work_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(bounded, "SECONDS", 0.3)
    for _ in range(3):  # more often than there are slots, so each must have been given back
        with pytest.raises(RefusalError, match="was stopped"):
            bounded.run_bounded(time.sleep, 600)


def test_a_crash_is_a_refusal():
    with pytest.raises(RefusalError, match="failed on our side"):
        bounded.run_bounded(divmod, 1, 0)
