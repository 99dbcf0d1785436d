import pytest

from grader.exercises.assignment import AssignmentError
from tests.support.tasks import transform


@pytest.mark.parametrize("key", ["opens", "due", "closes"])
@pytest.mark.parametrize("day", ["9999-12-31", "0001-01-01"])
def test_a_year_that_stands_for_never_is_refused(key, day):
    with pytest.raises(AssignmentError, match="leave the key out"):
        transform(**{key: day})
