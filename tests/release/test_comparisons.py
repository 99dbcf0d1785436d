"""The two comparisons that the other tests rest on pass additions and catch losses."""

import pytest

from tests.release.record import lost
from tests.release.stored import changes

KEY = {"values": ["best", "last"], "default": "best", "minimum": 1, "maximum": 9, "requires": ["title"]}
REPORT = {"score": 0.5, "form": None, "findings": [{"code": "typo"}]}


@pytest.mark.parametrize(
    "wider",
    [{"values": ["mean", "last", "best"]}, {"minimum": 0}, {"maximum": 10}, {"requires": []}, {"flag": True}],
)
def test_a_record_may_grow(wider):
    assert lost({"key": KEY}, {"key": KEY | wider, "new key": {}}) == []


@pytest.mark.parametrize(
    "stricter",
    [
        {"values": ["best"]},
        {"default": "last"},
        {"minimum": 2},
        {"maximum": 8},
        {"maxLength": 5},
        {"requires": ["title", "topic"]},
    ],
)
def test_a_stricter_trait_is_a_loss(stricter):
    [fault] = lost({"key": KEY}, {"key": KEY | stricter})
    assert fault.startswith(f"key: {next(iter(stricter))} was")


def test_a_renamed_entry_is_a_loss():
    assert lost({"key": KEY}, {"other": KEY}) == ["key is gone"]


def test_stored_data_may_gain_fields():
    assert changes(REPORT, REPORT | {"new": 1, "findings": [{"code": "typo", "new": 2}]}) == []


@pytest.mark.parametrize(
    ("new", "fault"),
    [
        (REPORT | {"score": 0.51}, "/score was 0.5 and is 0.51"),
        (REPORT | {"findings": []}, "/findings had 1 items and has 0"),
        (REPORT | {"findings": [{}]}, "/findings/0/code is gone"),
        ({"score": 0.5, "findings": REPORT["findings"]}, "/form is gone"),
    ],
)
def test_a_change_to_stored_data_is_named(new, fault):
    assert changes(REPORT, new) == [fault]
