"""Kinds stay apart, so that each is one folder and a command imports only the kind that it needs."""

import re
from pathlib import Path

from grader.exercises import kinds
from grader.exercises.registry import KINDS

FOLDER = Path(kinds.__file__).parent


def test_the_registry_names_every_folder():
    assert {path.parent.name for path in FOLDER.glob("*/assignment.py")} == set(KINDS)


def test_only_a_kind_itself_and_the_practice_page_import_from_its_folder():
    for path in FOLDER.parent.rglob("*.py"):
        imported = re.findall(
            r"grader\.exercises\.kinds(?:\.| import )(\w+)", path.read_text(encoding="utf-8")
        )
        own = path.relative_to(FOLDER).parts[0] if path.is_relative_to(FOLDER) else None
        assert set(imported) <= {own} or path.name == "practice.py", path
