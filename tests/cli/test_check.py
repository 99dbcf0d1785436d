"""`grader check`, `validate` and `solve`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from grader.cli import main
from grader.exercises.kinds.transform.assignment import TransformAssignment

TASK = 'title = "T"\nkind = "transform"\ngrammar = "S -> x S y | x y"\nforms = ["cnf"]\n'


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("task.toml").write_text(TASK)
    Path("right").write_text("S -> X Y | X R\nR -> S Y\nX -> x\nY -> y")
    Path("wrong").write_text("S -> X Y\nX -> x\nY -> y | X")


def run(*arguments, **options):
    return CliRunner().invoke(main, arguments, catch_exceptions=False, **options)


def verdicts(result):
    return [json.loads(line)["verdict"] for line in result.stdout.splitlines()]


def test_exit_codes():
    calls = [
        ["task.toml", "right"],
        ["task.toml", "right", "wrong"],
        ["task.toml"],
        ["right", "right"],
        ["no", "right"],
    ]
    assert [run("check", *call).exit_code for call in calls] == [0, 1, 2, 2, 2]


def test_a_report_for_people():
    output = run("check", "task.toml", "wrong", "right").stdout
    for part in ("wrong: incorrect", "derives xx", "Line 3: Y -> X", "unit rule", "1 correct, 1 incorrect"):
        assert part in output


def test_a_lower_feedback_level_shows_less():
    assert "xx" not in run("check", "--feedback", "verdict", "task.toml", "wrong").stdout


def test_a_bad_file_hides_no_other_report():
    Path("scan").write_bytes(b"%PDF-1.7\n\xff\x00")
    Path("huge").write_text("S -> x\n" * 500_000)
    result = run("check", "--json", "task.toml", "scan", "absent", ".", "huge", "right")
    assert verdicts(result) == ["unreadable"] * 4 + ["correct"]
    assert result.exit_code == 2
    assert "absent" in result.stderr


def test_a_crash_is_undecided_and_the_rest_are_graded(monkeypatch):
    mark = TransformAssignment.mark
    monkeypatch.setattr(
        TransformAssignment, "mark", lambda self, text: 1 / 0 if "R" in text else mark(self, text)
    )
    result = run("check", "--json", "task.toml", "right", "wrong")
    assert (verdicts(result), result.exit_code) == (["undecided", "incorrect"], 1)
    assert "ZeroDivisionError" in result.stderr


def test_control_characters_do_not_reach_the_terminal():
    Path("a\x1b[2J").write_text("S -> x '\x1b[2J' | '\x9b\u202e' y")
    output = run("check", "task.toml", "a\x1b[2J").stdout
    assert "a\\x1b[2J" in output
    assert not set(output) & set("\x1b\x9b\u202e")


def test_the_model_answer_can_be_piped_into_check():
    assert run("check", "task.toml", "-", input=run("solve", "task.toml").stdout).exit_code == 0


def test_the_working_marks_changes_and_ends_with_a_derivation():
    output = run("solve", "--steps", "task.toml").stdout
    for part in ("+ S  -> X1 S Y1 | X1 Y1", "- S  -> x S y | x y", "7 steps for n = 4", "=> x x y y"):
        assert part in output


def test_solve_says_when_it_cannot():
    Path("task.toml").write_text(TASK.replace("cnf", "right-linear"))
    result = run("solve", "task.toml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "key solution" in result.stderr


def test_validate_reports_on_every_file():
    assert run("validate", ".").exit_code == 0
    Path("a-typo.toml").write_text(TASK + "lenght = 3")
    Path("empty").mkdir()
    result = run("validate", ".", "empty", "absent.toml")
    assert result.exit_code == 1
    for part in (
        "Did you mean 'length'",
        "task.toml: ok",
        "no assignment files",
        "cannot be opened",
        "1 of 4",
    ):
        assert part in result.stdout


def test_check_loads_no_service_and_writes_utf8_in_any_locale():
    Path("wrong").write_text("S -> X Y\nX -> x | ε\nY -> y")
    command = [sys.executable, "-X", "importtime", "-m", "grader", "check", "task.toml", "wrong"]
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", env=os.environ | {"PYTHONIOENCODING": "latin-1"}
    )
    assert "Line 2: X -> ε" in done.stdout
    assert "Traceback" not in done.stderr
    assert not any(name in done.stderr for name in ("flask", "sqlalchemy", "celery"))
