"""`grader token` and `grader webhook`."""

import re

import pytest
from click.testing import CliRunner

from grader.cli import main
from grader.courses.integrations.tokens import course_opened_by
from grader.courses.integrations.webhooks import inbound_secret, webhooks_of
from grader.store.settings import Settings
from tests.support.classroom import Classroom


def invoke(settings, *arguments):
    return CliRunner().invoke(main, arguments, env=settings.as_environment())


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (("token", "create", "new"), r"grader_\w{48}\n"),
        (("webhook", "add", "new", "http://localhost/"), r"whsec_\S+\n"),
    ],
)
def test_on_an_empty_data_folder_only_the_secret_is_printed(tmp_path, arguments, printed):
    result = invoke(Settings(data=tmp_path / "empty"), *arguments)
    assert result.exit_code == 0
    assert re.fullmatch(printed, result.stdout)
    assert "Created the course new" in result.stderr


def test_a_token_is_created_listed_and_revoked(settings, classroom, session):
    Classroom(session, "other")
    token = invoke(settings, "token", "create", "theory", "--label", "Our script").stdout.strip()
    assert course_opened_by(session, token) is classroom.course
    number, ending, used, label = invoke(settings, "token", "list", "theory").stdout.strip().split("\t")
    assert (ending, used[:5], label) == (f"...{token[-4:]}", "used ", "Our script")
    assert "has no token" in invoke(settings, "token", "revoke", "other", number).stderr
    assert invoke(settings, "token", "revoke", "theory", number).exit_code == 0
    assert course_opened_by(session, token) is None


def test_a_webhook_is_added_listed_and_removed(settings, classroom, session):
    added = invoke(settings, "webhook", "add", "theory", "http://localhost/hook")
    [webhook] = webhooks_of(session, classroom.course)
    assert added.stdout.strip() == webhook.secret
    assert "GRADER_ALLOW_PRIVATE_URLS" in added.stderr
    assert invoke(settings, "webhook", "list", "theory").stdout == f"{webhook.id}\ton\t{webhook.url}\n"
    assert invoke(settings, "webhook", "remove", "theory", str(webhook.id)).exit_code == 0
    assert webhooks_of(session, classroom.course) == []
    assert (
        invoke(settings, "webhook", "inbound", "theory").stdout.strip()
        == inbound_secret(session, classroom.course).secret
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("token", "create", "thoery"), "The courses are: theory."),
        (("token", "create", "theory", "--label", "x" * 101), "at most 100"),
        (("webhook", "add", "theory", "hooks.invalid"), "https://"),
        (("webhook", "remove", "theory", "7"), "no webhook 7"),
    ],
)
def test_a_slip_is_named(settings, classroom, arguments, cause):
    result = invoke(settings, *arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr
