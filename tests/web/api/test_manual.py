"""The example in docs/api.md, run as it stands against `grader serve`."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from standardwebhooks import Webhook

from grader.courses.webhooks import add_webhook
from tests.support.receiver import allowing_loopback, receiving
from tests.support.service import eventually, running

ROOT = Path(__file__).parents[3]


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_example_ends_in_a_report_and_a_webhook(settings, classroom, session, tmp_path):
    script = re.search(r"```sh\n(.+?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[1]
    # Importing the whole ready-made course is slow, and is tested elsewhere.
    (tmp_path / "assignments").mkdir()
    shutil.copy(
        ROOT / "assignments" / (re.search(r"assignments/([\w-]+)/", script)[1] + ".toml"),
        tmp_path / "assignments",
    )
    small = allowing_loopback(settings).model_copy(update={"web_processes": 1, "worker_processes": 1})
    with receiving() as receiver, running(small) as service:
        secret = add_webhook(session, classroom.course, receiver.url, None).secret
        session.commit()
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = {**settings.as_environment(), "SITE": service.url, "PATH": path}
        output = subprocess.check_output(
            ["sh", "-ec", script], cwd=tmp_path, env=environment, text=True, timeout=120
        )
        [message] = eventually(lambda: receiver.messages)
    result = json.loads(output.splitlines()[-1])
    assert (result["status"], result["report"]["verdict"]) == ("graded", "correct")
    assert (
        Webhook(secret).verify(message.body, message.headers)["data"] | {"answer": result["answer"]} == result
    )
