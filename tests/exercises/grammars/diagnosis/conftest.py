import pytest


@pytest.fixture(autouse=True)
def no_step_fails(caplog):
    """The diagnosis logs a fault of its own and carries on, which would hide it from a test."""
    yield
    assert not [record.exc_text for record in caplog.get_records("call")]
