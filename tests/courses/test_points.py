import pytest

from grader.courses.errors import RefusalError
from grader.courses.points import points_of, read_score


@pytest.mark.parametrize(
    ("typed", "score"),
    [("6", 0.75), (" 6,0 ", 0.75), (".5", 0.0625), ("75 %", 0.75), ("8", 1), ("0", 0), ("  ", None)],
)
def test_points_are_read_as_people_type_them(typed, score):
    assert read_score(typed, 8) == score


@pytest.mark.parametrize("typed", ["8.01", "-1", "101%", "nan", "inf", "1e0", "six", "1,2,3", "9" * 400])
def test_anything_else_is_refused_with_the_range(typed):
    with pytest.raises(RefusalError, match="from 0 to 8"):
        read_score(typed, 8)


def test_only_a_full_score_shows_as_full_points():
    assert [points_of(score, 10) for score in (0, 1 / 3, 0.99999, 1)] == ["0", "3.33", "9.99", "10"]
