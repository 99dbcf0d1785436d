"""The example in docs/api.md, run as it stands."""

import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from sqlalchemy import select

from grader.courses.integrations.webhooks import add_webhook
from grader.store.tables.integrations import Delivery
from tests.support.api import serving
from tests.support.service import eventually

ROOT = Path(__file__).parents[3]


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_example_ends_in_the_report_that_a_webhook_gets(app, settings, classroom, session, tmp_path):
    script = re.search(r"```sh\n(.+?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[1]
    # Importing the whole ready-made course is slow, and is tested elsewhere.
    used = re.search(r"assignments/[\w-]+", script)[0] + ".toml"
    (tmp_path / "assignments").mkdir()
    shutil.copy(ROOT / used, tmp_path / used)
    add_webhook(session, classroom.course, "https://hooks.invalid/", None)
    session.commit()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    with serving(app) as site, ThreadPoolExecutor() as pool:
        environment = {**settings.as_environment(), "SITE": site, "PATH": path}
        shell = pool.submit(
            subprocess.check_output, ["sh", "-ec", script], cwd=tmp_path, env=environment, timeout=120
        )
        eventually(lambda: classroom.work_off_queue() or shell.done(), 130)
    result = json.loads(shell.result().splitlines()[-1])
    assert (result["status"], result["report"]["verdict"]) == ("graded", "correct")
    assert session.scalar(select(Delivery.payload))["data"] | {"answer": result["answer"]} == result
