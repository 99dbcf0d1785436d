import os
from random import Random

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    f"tests.support.{name}"
    for name in ("databases", "service", "classroom", "site", "browser", "shared_work")
]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def seeded_variants(monkeypatch):
    """Each run draws the same variants, so that no test passes or fails by chance."""
    monkeypatch.setattr("grader.store.tables.assignments.randbits", Random(0).getrandbits)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI: {report.longrepr}"
    return report
