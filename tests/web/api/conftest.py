import pytest

from tests.support.api import Caller


@pytest.fixture
def caller(app, classroom):
    """The course has the assignment `cnf`."""
    app.config["WTF_CSRF_ENABLED"] = True
    classroom.assignment()
    return Caller(app, classroom)
