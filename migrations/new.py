"""Drafts the next migration from the tables: python migrations/new.py "What it changes" """

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from alembic import command

from grader.store.schema import alembic_config, open_database
from grader.store.settings import Settings

number = len(list(Path(__file__).with_name("versions").glob("*.py"))) + 1
with TemporaryDirectory() as folder, open_database(Settings(data=Path(folder))).engine.connect() as scratch:
    command.revision(alembic_config(scratch), sys.argv[1], autogenerate=True, rev_id=f"{number:04}")
