import pytest

from grader.courses.errors import RefusalError


@pytest.mark.parametrize("options", ["vuw", "uw", "uv", "xuvw"])
def test_options_keep_their_letters_once_a_student_has_answered(classroom, options):
    def save(texts):
        return classroom.assignment(kind="choice", options=list(texts), correct=["a"])

    classroom.graded(save(options), classroom.person("assistant"), "a")
    classroom.graded(save("uvw"), classroom.person(), "a")
    with pytest.raises(RefusalError, match="can no longer be moved or deleted"):
        save(options)
    assert save("uywz").version == 3
