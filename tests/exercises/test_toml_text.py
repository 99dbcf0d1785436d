import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import load_assignment, parse_assignment

SOURCE = 'title = "Übung"\nkind = "language"\ngrammar = """\nS -> a S\nS -> b\n"""\n'


@pytest.mark.parametrize(
    "data",
    [
        SOURCE.replace("\n", "\r").encode(),
        SOURCE.replace("\n", "\r\n").encode("utf-16"),
        SOURCE.encode("cp1252"),
        f"```toml\n{SOURCE}```\n".encode("utf-8-sig"),
    ],
)
def test_a_file_is_read_however_it_was_saved(data, tmp_path):
    (tmp_path / "task.toml").write_bytes(data)
    assignment = load_assignment(tmp_path / "task.toml")
    assert assignment.title == "Übung"
    assert assignment.grade("S -> aS | b").verdict == "correct"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("prompt = “Why?”", "line 7.*curly"),
        ('prompt =\u00a0"Why?"', "line 7.*non-breaking"),
        (r'prompt = "Is $\epsilon$ in it?"', "line 7.*single quotes"),
        (r'prompt = "Use $S \to a$."', r"\\t of \\to .*single quotes"),
        (r'prompt = """$m \neq n$"""', r"\\n of \\neq .*single quotes"),
    ],
)
def test_the_cause_of_a_slip_is_named(line, cause):
    with pytest.raises(AssignmentError, match=cause):
        parse_assignment(SOURCE + line)


@pytest.mark.parametrize("line", [r"prompt = '$S \to a$'", r'prompt = "$S \\to a$"'])
def test_latex_that_toml_leaves_alone_is_kept(line):
    assert parse_assignment(SOURCE + line).prompt == r"$S \to a$"
