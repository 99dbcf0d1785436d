from collections import Counter
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.courses.reports.statistics import Sent, activity, attempts_until_correct, score_distribution

AUTUMN = datetime(2026, 10, 24, 12, tzinfo=UTC)  # Europe's clocks go back the next night


def sent_at(*moments):
    return [Sent(1, moment, False, True) for moment in sorted(moments)]


def test_scores_fall_in_tenths_and_only_full_points_in_the_last():
    assert score_distribution([0, 0.09, 0.1, 0.1 + 0.2, 0.7, 0.999, 1]) == [2, 1, 0, 1, 0, 0, 0, 1, 0, 1, 1]


def test_attempts_are_counted_up_to_the_first_correct_one_and_free_ones_are_not():
    histories = {1: "C", 2: "wuCwC", 3: "ww", 4: "wwwwwwwwC", 5: "u"}
    sent = [Sent(who, AUTUMN, mark == "C", mark != "u") for who, marks in histories.items() for mark in marks]
    assert attempts_until_correct(sent) == {1: 1, 2: 1, 6: 1, None: 2}


def test_the_hour_that_comes_twice_has_two_columns():
    night = activity(
        sent_at(*(AUTUMN + timedelta(hours=h) for h in (11.5, 12.5, 13.5))), ZoneInfo("Europe/Berlin")
    )
    assert [(f"{period.start:%H %Z}", period.other) for period in night.periods] == [
        ("01 CEST", 1),
        ("02 CEST", 1),
        ("02 CET", 1),
    ]


@settings(max_examples=60)
@given(
    st.sampled_from(["UTC", "Europe/Berlin", "America/Santiago", "Asia/Kathmandu", "Pacific/Auckland"]),
    st.sampled_from([1, 30, 300, 900]),
    st.lists(st.floats(0, 1), min_size=1, max_size=12),
)
def test_every_answer_is_in_the_period_that_the_local_calendar_gives(name, days, shares):
    zone, moments = ZoneInfo(name), [AUTUMN + timedelta(days=days * share) for share in shares]
    found = activity(sent_at(*moments), zone)
    pattern = {"hour": "%F %H %z", "day": "%F", "week": "%G %V", "month": "%Y %m"}[found.unit]
    expected = Counter(moment.astimezone(zone).strftime(pattern) for moment in moments)
    assert Counter({period.start.strftime(pattern): period.other for period in found.periods}) == expected
    assert len(found.periods) <= 74
