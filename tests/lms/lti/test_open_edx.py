"""Against a platform that we did not write: lti-consumer-xblock, the code that Open edX runs."""

import re
import subprocess
from pathlib import Path

import pytest
import requests
from sqlalchemy import select

from grader.lms.lti.linking import issue_code
from grader.lms.lti.platforms import Registration, save_platform
from grader.store.tables.people import Enrolment, User
from tests.support.classroom import RIGHT

ROOT = Path(__file__).parents[3]
PYTHON = ROOT / ".venv-openedx/bin/python"


@pytest.mark.skipif(not PYTHON.exists(), reason="no .venv-openedx with lti-consumer-xblock: see docs/lms.md")
def test_deep_link_launch_and_access_token(campus):
    task, site, session = campus.classroom.assignment(), campus.serve(), campus.session
    browser = campus.app.test_client()

    def launch(**who):
        login = browser.get(requests.get(f"{edx}/start", params=who, timeout=30).json())
        form = requests.get(browser.get(site + login.location).location, timeout=30).json()
        return browser.post(f"{site}/lti/launch", data=form).location

    command = [PYTHON, "-I", ROOT / "tests/support/lms/open_edx.py", site]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        edx = process.stdout.readline().strip()
        assert edx, "the Open edX platform did not start"
        addresses = {
            "authorization_url": f"{edx}/authorize",
            "token_url": f"{edx}/token",
            "keys_url": f"{edx}/keys",
        }
        registration = Registration(
            name="Open edX",
            vendor="other",
            sites=edx,
            issuer=edx,
            client_id="edx-client",
            deployments="1",
            **addresses,
        )
        save_platform(session, campus.settings, registration)
        code = issue_code(
            session, campus.classroom.course, campus.classroom.person("instructor").user, own=False
        )
        session.commit()

        asked = launch(user="grace", role="instructor", message_type="LtiDeepLinkingRequest")
        picker = browser.post(site + asked, data={"code": code}).location
        token = re.search(
            r'name="JWT" value="(.*?)"', browser.post(site + picker, data={"assignment": "cnf"}).text
        )[1]
        [item] = requests.post(f"{edx}/deep-links", data={"JWT": token}, timeout=30).json()
        assert (item["title"], item["lineItem"]["scoreMaximum"]) == ("To CNF", 10)

        assert (
            launch(user="ada", role="student", message_type="LtiResourceLinkRequest")
            == "/courses/theory/work/cnf"
        )
        ada = session.scalar(select(Enrolment).join(User).filter_by(name="Ada"))
        assert ada.role == "student"
        campus.classroom.graded(task, ada, RIGHT)
        campus.do_chores()
        [score] = requests.get(f"{edx}/scores", timeout=30).json()
        assert (score["userId"], score["scoreGiven"], score["scoreMaximum"]) == ("ada", 10, 10)
