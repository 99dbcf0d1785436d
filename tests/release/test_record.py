"""Everything that release d3ace23 offered is still offered."""

import ast
from pathlib import Path

import pytest

import grader
from grader.store.settings import Settings
from grader.web.app import create_app
from tests.release import record
from tests.release.installing import installation, run
from tests.release.record import lost
from tests.release.stored import METRICS_TOKEN, read_json, released_rows

RECORD = read_json("record.json")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with installation("sqlite", tmp_path_factory.mktemp("record")) as environment:
        run(environment, "migrate")
        yield create_app(Settings.from_environment(environment))


@pytest.fixture(scope="module")
def openapi(site):
    return site.test_client().get("/api/v1/openapi.json").json


def test_no_command_argument_or_flag_is_lost():
    assert lost(RECORD["commands"], record.commands()) == []


@pytest.mark.parametrize(("name", "value"), RECORD["settings"].items())
def test_a_setting_is_still_read(name, value):
    assert Settings.from_environment({name: value}) != Settings.from_environment({})


def test_no_route_or_method_is_lost(site):
    assert lost(RECORD["routes"], record.routes(site)) == []


def test_no_api_call_or_field_is_lost(openapi):
    assert lost(RECORD["api"], record.api_fields(openapi)) == []


def test_no_webhook_event_or_field_is_lost(openapi):
    assert lost(RECORD["webhooks"], record.webhook_events(openapi)) == []


def test_no_kind_key_or_allowed_value_is_lost():
    sources = [row["source"] for row in released_rows()["assignments"]]
    assert lost(RECORD["assignment keys"], record.assignment_keys(sources)) == []


def test_no_report_field_is_lost():
    assert lost(RECORD["report"], record.report_fields()) == []


def test_every_finding_code_is_still_in_the_source():
    """Nothing lists the codes at run time, so this looks for each as a string in the package."""
    strings = {
        node.value
        for path in Path(grader.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Constant)
    }
    assert set(RECORD["finding codes"]) - strings == set()


def test_stored_answers_still_get_their_verdicts_and_finding_codes():
    """Scores are left out: a later release may work them out differently for new answers."""
    rows = released_rows()
    sources = {row["id"]: row["source"] for row in rows["assignments"]}
    variants = {(row["assignment_id"], row["enrolment_id"]): row["variant"] for row in rows["grades"]}
    submissions = {row["id"]: row for row in rows["submissions"]}
    old_codes, new_codes = set(), set()
    for result in rows["results"]:
        sent = submissions[result["submission_id"]]
        assignment = grader.parse_assignment(sources[sent["assignment_id"]])
        if variant := variants[sent["assignment_id"], sent["enrolment_id"]]:
            assignment = assignment.with_variant(variant)
        report = assignment.grade(sent["answer"])
        assert report.verdict == result["verdict"], sent["answer"]
        old_codes |= {finding["code"] for finding in result["report_json"]["findings"]}
        new_codes |= {finding.code for finding in report.findings}
    assert old_codes - new_codes == set()


def test_no_metric_or_label_is_lost(site):
    reply = site.test_client().get("/metrics", headers={"Authorization": f"Bearer {METRICS_TOKEN}"})
    assert lost(RECORD["metrics"], record.metrics(reply.text)) == []


def test_no_python_name_or_parameter_is_lost():
    assert lost(RECORD["python"], record.python_api()) == []
