import pytest

from grader.courses.coursework.authoring import inspection


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor", "Ida Instructor")


@pytest.fixture
def client(client_for, teacher):
    return client_for(teacher)


@pytest.fixture
def checks_in_process(monkeypatch):
    """Saves starting a process for each check. The browser test and test_bounded.py start real ones."""
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))
