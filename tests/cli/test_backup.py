"""What a backup may replace, and what the commands that set things up say in the wrong folder."""

import pytest
from click.testing import CliRunner

from grader.cli import main
from grader.store import backup
from grader.store.schema import open_database
from grader.store.secrets import generated_secret
from grader.store.settings import Settings
from tests.support.classroom import source


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def invoke(settings, line):
    return CliRunner().invoke(main, line.split(), env=settings.as_environment())


@pytest.fixture
def copy(settings, classroom, tmp_path):
    assert invoke(settings, "backup copy.zip").exit_code == 0
    return tmp_path / "copy.zip"


def test_another_installation_replaces_a_backup_only_when_told_to(copy, tmp_path):
    good, stray = copy.read_bytes(), Settings(data=tmp_path / "stray")
    generated_secret(open_database(stray), "session")
    refused = invoke(stray, "backup copy.zip")
    assert (refused.exit_code, copy.read_bytes()) == (1, good)
    assert "another installation" in refused.stderr
    assert "Saved 0 courses" in invoke(stray, "backup --force copy.zip").stdout
    assert [path.name for path in tmp_path.glob("*copy*")] == ["copy.zip"]


def test_a_restored_installation_goes_on_with_its_backup(copy, tmp_path):
    moved = Settings(data=tmp_path / "moved")
    assert str(moved.data) in invoke(moved, "restore copy.zip").stderr
    assert invoke(moved, "backup copy.zip").exit_code == 0


def test_force_replaces_any_file_but_the_database(settings, classroom, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("keep")
    assert "--force" in invoke(settings, "backup notes.txt").stderr
    assert notes.read_text() == "keep"
    assert invoke(settings, "backup --force notes.txt").exit_code == 0
    (tmp_path / "link").symlink_to(settings.data / "grader.sqlite3")
    assert "database itself" in invoke(settings, "backup --force link").stderr


def test_a_backup_that_does_not_read_back_replaces_nothing(settings, copy, monkeypatch):
    good, sync = copy.read_bytes(), backup.os.fsync

    def sync_to_a_bad_disk(descriptor):
        backup.os.pwrite(descriptor, b"\0" * 100, 40)
        sync(descriptor)

    monkeypatch.setattr(backup.os, "fsync", sync_to_a_bad_disk)
    assert "did not read back" in invoke(settings, "backup copy.zip").stderr
    assert copy.read_bytes() == good


def test_a_damaged_backup_makes_no_data_folder(copy, tmp_path):
    copy.write_bytes(copy.read_bytes()[:-50])
    assert "damaged" in invoke(Settings(data=tmp_path / "new"), "restore copy.zip").stderr
    assert not (tmp_path / "new").exists()


def test_an_import_says_when_it_makes_a_database(tmp_path):
    (tmp_path / "cnf.toml").write_text(source())
    wrong = Settings(data=tmp_path / "wrong")
    first, second = (invoke(wrong, "course import theory .").stderr for _ in range(2))
    assert first == f"There was no database at {wrong.data / 'grader.sqlite3'}, so a new one is made there.\n"
    assert second == f"The database is at {wrong.data / 'grader.sqlite3'}.\n"


@pytest.mark.parametrize("line", ["token revoke other 1", "admin reset-link nobody@school.invalid"])
def test_a_command_that_finds_nothing_says_where_it_looked(settings, classroom, line):
    assert str(settings.data) in invoke(settings, line).stderr
