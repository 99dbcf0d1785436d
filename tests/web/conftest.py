import pytest

from grader.web.app import create_app


@pytest.fixture
def app_with(settings):
    """Builds the application with some settings changed."""
    apps = []

    def make(**changes):
        apps.append(create_app(settings.model_copy(update=changes)))
        return apps[-1]

    yield make
    for app in apps:
        app.extensions["grader"].database.engine.dispose()
