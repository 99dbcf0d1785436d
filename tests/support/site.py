"""The Flask application in this process, with no worker: grade with `classroom.work_off_queue()`."""

import pytest
from jinja2 import FileSystemBytecodeCache

from grader.web.app import create_app


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    return FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))


@pytest.fixture
def app(settings, compiled_templates):
    app = create_app(settings)
    app.jinja_env.bytecode_cache = compiled_templates
    app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
    yield app
    app.extensions["grader"].database.engine.dispose()


@pytest.fixture
def client_for(app):
    """A test client signed in as the person of an enrolment; signed out for None."""

    def make(enrolment):
        client = app.test_client()
        if enrolment:
            with client.session_transaction() as cookie:
                cookie["_user_id"] = enrolment.user.session_key
        return client

    return make
