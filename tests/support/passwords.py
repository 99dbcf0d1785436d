"""For tests that hash many passwords."""

import pytest
from argon2 import PasswordHasher


@pytest.fixture(autouse=True)
def cheap_hashes(monkeypatch):
    """Applies to every test of a module that imports it. The hashes are valid, only weak."""
    weak = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr("grader.courses.people.accounts._hasher", weak)
