from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.courses.reports.statistics import Sent, activity
from grader.web.charts.assignment import activity_chart
from grader.web.charts.columns import Category, ColumnChart, Series


@given(st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 5000)), min_size=1, max_size=30))
def test_columns_stay_in_the_frame_and_can_be_read_off_the_grid(counts):
    chart = ColumnChart("", "", [Series("a"), Series("b")], [Category("", "", pair) for pair in counts])
    most, top = chart.grid()[-1]
    per_count, right = (chart.baseline - top) / most, 0
    for column, pair in zip(chart.columns(), counts, strict=True):
        heights = [segment.height for segment in column.segments]
        assert heights == pytest.approx([count * per_count for count in pair if count], abs=0.02)
        assert column.top >= top
        assert right <= column.x < column.x + column.width <= 100
        right = column.x + column.width


def test_the_due_date_is_marked_only_within_the_time_shown():
    start = datetime(2026, 3, 2, tzinfo=UTC)
    ten_days = activity([Sent(1, start + timedelta(days=n), True, True) for n in (0, 9)], ZoneInfo("UTC"))
    markers = [activity_chart(ten_days, start + timedelta(days=n), "UTC").marker for n in (-1, 4, 11)]
    assert markers == [None, ("Due", 0.4), None]
