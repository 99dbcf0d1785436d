"""Open edX's own LTI platform code behind a small server. It is AGPL, so it runs in its own environment.

Usage: .venv-openedx/bin/python -I open_edx.py TOOL_SITE. It prints its address, and ends with its input.
"""

import json
import sys
import threading
from urllib.parse import parse_qsl
from wsgiref.simple_server import make_server

import django
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from django.conf import settings

settings.configure(PLATFORM_NAME="Open edX", SECRET_KEY="for a test", OPENEDX_TELEMETRY=[])
django.setup()

from lti_consumer.data import Lti1p3LaunchData  # noqa: E402
from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer  # noqa: E402
from lti_consumer.utils import get_data_from_cache  # noqa: E402

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
TOOL = sys.argv[1]
PEM = rsa.generate_private_key(65537, 2048).private_bytes(
    serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
)
content_items, scores = [], []


def consumer():
    launch = f"{TOOL}/lti/launch"
    made = LtiAdvantageConsumer(
        site,
        f"{TOOL}/lti/login",
        launch,
        "edx-client",
        "1",
        PEM,
        "edx-key",
        [launch],
        tool_keyset_url=f"{TOOL}/lti/jwks",
    )
    made.enable_deep_linking(launch, f"{site}/deep-links")
    made.enable_ags(f"{site}/columns", f"{site}/columns/1")
    return made


def start(user, role, message_type):
    return consumer().prepare_preflight_url(
        Lti1p3LaunchData(user, role, "config", "link", message_type=message_type)
    )


def authorize(query):
    made, launch = consumer(), get_data_from_cache(query["lti_message_hint"])
    made.set_user_data(launch.user_id, launch.user_role, full_name=launch.user_id.title())
    made.set_resource_link_claim(launch.resource_link_id)
    made.set_context_claim("course-v1:Test+FL+2026", context_title="Formal Languages")
    for item in content_items:
        made.set_dl_content_launch_parameters(item["url"], item["custom"])
    return made.generate_launch_request(query)


def take_score(authorization, body):
    """Only the token is judged by Open edX: its own score view needs a database."""
    assert consumer().check_token(authorization.removeprefix("Bearer "), [SCORE_SCOPE])
    scores.append(json.loads(body))


def take_deep_links(token):
    content_items.extend(consumer().check_and_decode_deep_linking_token(token))
    return content_items


def application(environ, start_response):
    body = environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0)).decode()
    query, form = dict(parse_qsl(environ["QUERY_STRING"])), dict(parse_qsl(body))
    answer = {
        "/start": lambda: start(**query),
        "/authorize": lambda: authorize(query),
        "/keys": lambda: consumer().get_public_keyset(),
        "/token": lambda: consumer().access_token(form),
        "/deep-links": lambda: take_deep_links(form["JWT"]),
        "/columns": list,
        "/columns/1/scores": lambda: take_score(environ["HTTP_AUTHORIZATION"], body),
        "/scores": lambda: scores,
    }[environ["PATH_INFO"]]()
    start_response("200 OK", [("Content-Type", "application/json")])
    return [json.dumps(answer).encode()]


server = make_server("127.0.0.1", 0, application)
site = f"http://127.0.0.1:{server.server_port}"
threading.Thread(target=server.serve_forever, daemon=True).start()
print(site, flush=True)
sys.stdin.read()
