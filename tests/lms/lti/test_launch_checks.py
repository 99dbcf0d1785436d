"""Each check on a login and a launch refuses, says why to the administrator, and signs nobody in."""

import hmac
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import func, select, update

from grader.lms.lti import failures, platform_keys
from grader.store.tables.base import now
from grader.store.tables.lti import LtiLogin, LtiPlatform
from tests.support.databases import on_both_databases
from tests.support.lms import tokens
from tests.support.lms.campus import register, text_of
from tests.support.lms.platform import AGS, CLAIM, DEEP

GONE = object()


@pytest.fixture
def click(campus):
    """A student's click on a link that works."""
    campus.classroom.assignment()
    campus.connect()
    return campus.course, campus.course.add("Ada"), campus.lms.link(campus.course, "cnf", maximum=10)


def assert_refused(campus, visitor, page, cause):
    assert (page.status_code, cause) == (400, cause)
    assert cause in campus.last_refusal()
    assert "mention refusal number" in text_of(page)
    assert cause not in text_of(page)
    assert visitor.client.get("/").location.startswith("/sign-in")


def is_let_in(page):
    return (page.status_code, page.request.path) == (200, "/courses/theory/work/cnf")


def test_each_wrong_claim_is_refused(campus, click):
    us, clock = campus.lms.client_id, int(time.time())
    wrong_claims = [
        ("iss", "https://other.invalid", "Invalid issuer"),
        ("iss", campus.lms.issuer + "/", "Invalid issuer"),
        ("iss", campus.lms.issuer[:-1], "Invalid issuer"),
        ("aud", "someone else", "Audience doesn't match"),
        ("aud", GONE, '"aud"'),
        ("aud", [us, "someone else"], "another audience"),
        ("azp", "someone else", "azp"),
        ("exp", clock - 90, "expired"),
        ("exp", GONE, '"exp"'),
        ("exp", [], "id token was refused"),
        ("exp", float("inf"), "id token was refused"),
        ("iat", clock + 900, "not yet valid"),
        ("iat", GONE, '"iat"'),
        ("nbf", clock + 900, "not yet valid"),
        ("nonce", "another", "nonce is not"),
        ("nonce", GONE, '"nonce"'),
        ("sub", "x" * 256, "“sub”"),
        (CLAIM + "deployment_id", "elsewhere", "deployment id “elsewhere” is not registered"),
        (CLAIM + "deployment_id", GONE, "“deployment_id”: it is missing"),
        (CLAIM + "version", "1.1.0", "“version”"),
        (CLAIM + "version", GONE, "“version”: it is missing"),
        (CLAIM + "message_type", "LtiStartProctoring", "“message_type”"),
        (CLAIM + "message_type", GONE, "“message_type”: it is missing"),
        (CLAIM + "message_type", "LtiDeepLinkingRequest", "deep_linking_settings"),
        (CLAIM + "roles", GONE, "“roles”: it is missing"),
        (CLAIM + "roles", "Instructor", "“roles”"),
        (CLAIM + "resource_link", GONE, "resource_link"),
        (CLAIM + "resource_link", {"title": "no id"}, "“resource_link.id”: it is missing"),
        (CLAIM + "context", GONE, "“context”: it is missing"),
        (CLAIM + "target_link_uri", GONE, "target_link_uri"),
        (CLAIM + "target_link_uri", "http://localhost.other.invalid/lti/launch", "not on this service"),
        (AGS + "claim/endpoint", {"lineitem": "file:///column"}, "not an http or https address"),
        (
            DEEP + "deep_linking_settings",
            {"deep_link_return_url": "javascript:1", "accept_types": []},
            "not an http",
        ),
    ]
    visitor = campus.visitor()
    for name, value, cause in wrong_claims:
        query = visitor.log_in(*click)
        claims = {k: v for k, v in (campus.lms.claims_for(query) | {name: value}).items() if v is not GONE}
        assert_refused(campus, visitor, visitor.present(query, campus.lms.sign(claims)), cause)
    assert is_let_in(visitor.launch(*click, {"iat": clock + 30, "aud": [us], "azp": us}))


def test_each_wrong_signature_is_refused(campus, click):
    lms, visitor = campus.lms, campus.visitor()
    modulus = tokens.public_jwk("first")["n"].encode()

    def altered(claims):
        header, _, signature = lms.sign(claims).split(".")
        return ".".join([header, lms.sign(claims | {"sub": "id-teacher"}).split(".")[1], signature])

    forgeries = [
        (lambda claims: lms.sign(claims, "a stranger's key"), "Signature verification failed"),
        (altered, "Signature verification failed"),
        (lambda claims: lms.sign(claims, kid="unknown"), "“unknown” is not in the key set"),
        (lambda claims: lms.sign(claims, kid=["first"]), "id token was refused"),
        (lambda claims: tokens.encode({"alg": "none"}, claims, lambda _: b""), "signed with “none”"),
        (
            lambda claims: tokens.encode(
                {"alg": "HS256", "kid": "first"}, claims, lambda data: hmac.digest(modulus, data, "sha256")
            ),
            "signed with “HS256”",
        ),
        (lambda _: "not a token ε", "id token was refused"),
        (lambda _: lms.sign(["not", "claims"]), "id token was refused"),
    ]
    for forge, cause in forgeries:
        query = visitor.log_in(*click)
        assert_refused(campus, visitor, visitor.present(query, forge(lms.claims_for(query))), cause)


def test_each_wrong_login_is_refused(campus, click):
    visitor = campus.visitor()
    for name, value, cause in [
        ("iss", None, "lacks iss"),
        ("login_hint", None, "lacks login_hint"),
        ("target_link_uri", None, "lacks target_link_uri"),
        ("iss", "https://other.invalid\0", "No platform is registered with issuer “https://other.invalid"),
        ("client_id", "other", "and client id “other”"),
        ("target_link_uri", "https://other.invalid/", "not on this service"),
        ("lti_message_hint", "x" * 9000, "longer than"),
    ]:
        parameters = campus.lms.login_parameters(*click) | {name: value}
        assert_refused(campus, visitor, visitor.client.post("/lti/login", data=parameters), cause)
    assert not campus.session.scalar(select(func.count(LtiLogin.id)))
    query = visitor.log_in(*click, lti_deployment_id="another")
    page = visitor.present(query, campus.lms.sign(campus.lms.claims_for(query)))
    assert_refused(campus, visitor, page, "different deployments")
    page = visitor.client.post("/lti/launch", data={"oauth_consumer_key": "key"})
    assert_refused(campus, visitor, page, "LTI 1.1")


def test_the_state_must_be_known_fresh_unused_and_this_browsers(campus, click):
    lms, visitor, other = campus.lms, campus.visitor(), campus.visitor()
    query = visitor.log_in(*click, method="GET")
    token = lms.sign(lms.claims_for(query))
    assert_refused(campus, visitor, visitor.present({"state": "made up"}, token), "state is unknown")
    assert_refused(campus, other, other.present(query, token), "another browser")
    assert_refused(campus, other, other.present(other.log_in(*click), token), "nonce is not")
    assert is_let_in(visitor.present(query, token))
    visitor.client.post("/sign-out")
    assert_refused(campus, visitor, visitor.present(query, token), "used before")

    query = visitor.log_in(*click)
    page = visitor.client.post("/lti/launch", data={"state": query["state"], "error": "login_required"})
    assert_refused(campus, visitor, page, "platform sent: login_required")
    assert_refused(campus, visitor, visitor.present(query, lms.sign(lms.claims_for(query))), "used before")

    query = visitor.log_in(*click)
    campus.session.execute(update(LtiLogin).values(expires_at=now() - timedelta(seconds=1)))
    campus.session.commit()
    assert_refused(campus, visitor, visitor.present(query, lms.sign(lms.claims_for(query))), "has expired")


@on_both_databases
def test_of_racing_uses_of_one_launch_one_succeeds(campus, click):
    first = campus.visitor()
    query = first.log_in(*click)
    token = campus.lms.sign(campus.lms.claims_for(query))
    cookie = first.client.get_cookie(f"lti_{query['state'][:12]}", path="/lti")
    copies = [campus.visitor() for _ in range(4)]
    for copy in copies:
        copy.client.set_cookie(cookie.key, cookie.value)
    with ThreadPoolExecutor() as pool:
        statuses = pool.map(lambda copy: copy.present(query, token).status_code, copies)
    assert sorted(statuses) == [200, 400, 400, 400]


@pytest.mark.parametrize("vendor", ["canvas"])
def test_schools_that_share_an_issuer_are_kept_apart(campus, click):
    neighbour = campus.start_lms("canvas")
    neighbour.key_names, neighbour.deployment = ["a stranger's key"], "deployment-2"
    register(campus.session, campus.settings, neighbour)
    visitor = campus.visitor()
    query = visitor.log_in(*click)
    page = visitor.present(query, neighbour.sign(campus.lms.claims_for(query)))
    assert_refused(campus, visitor, page, "not in the key set")

    course = neighbour.course()
    assert course.id == campus.course.id
    page = campus.visitor(neighbour).launch(course, course.add("Ada"), neighbour.link(course, "cnf"))
    assert "Your instructor has not finished setting this up" in text_of(page)

    assert visitor.log_in(*click, client_id=None)["client_id"] == campus.lms.client_id
    unnamed = campus.lms.login_parameters(*click) | {"client_id": None, "lti_deployment_id": None}
    assert_refused(campus, visitor, visitor.client.post("/lti/login", data=unnamed), "Several platforms")


def test_keys_are_cached_and_fetched_again_within_bounds(campus, click, monkeypatch):
    monkeypatch.setattr(platform_keys, "FETCH_GAP", timedelta(seconds=55))  # however slow the machine

    def age(**by):
        then = now() - timedelta(**by)
        campus.session.execute(update(LtiPlatform).values(keys_tried_at=then, keys_fetched_at=then))
        campus.session.commit()

    lms, visitor = campus.lms, campus.visitor()
    age(minutes=1)
    assert is_let_in(visitor.launch(*click))
    assert lms.requests.count("/keys") == 1

    lms.key_names = ["first", "a stranger's key"]
    assert is_let_in(visitor.launch(*click))
    assert lms.requests.count("/keys") == 2

    age(minutes=1)
    for number in range(3):
        query = visitor.log_in(*click)
        assert visitor.present(query, lms.sign(lms.claims_for(query), kid=f"new {number}")).status_code == 400
    assert lms.requests.count("/keys") == 3

    lms.interfere = lambda: ("down", 503)
    age(hours=2)
    assert is_let_in(visitor.launch(*click))
    assert lms.requests.count("/keys") == 4
    age(seconds=platform_keys.USABLE_FOR.total_seconds() + 1)
    assert "Wait a minute" in text_of(visitor.launch(*click))
    assert "could not be fetched. The LMS did not give its keys. It answered 503" in campus.last_refusal()

    lms.interfere, lms.key_names = lambda: None, ["a stranger's key"]
    age(hours=2)
    query = visitor.log_in(*click)
    assert visitor.present(query, lms.sign(lms.claims_for(query), "first", kid="first")).status_code == 400


def test_switching_a_platform_off_ends_its_launches_and_sessions(campus, click):
    visitor = campus.visitor()
    assert is_let_in(visitor.launch(*click))
    query = visitor.log_in(*click)
    campus.platform.enabled = False
    campus.session.commit()
    page = visitor.present(query, campus.lms.sign(campus.lms.claims_for(query)))
    assert_refused(campus, visitor, page, "switched off")
    page = visitor.client.post("/lti/login", data=campus.lms.login_parameters(*click))
    assert_refused(campus, visitor, page, "switched off")


def test_only_the_latest_refusals_are_kept(session, monkeypatch):
    monkeypatch.setattr(failures, "MOST_KEPT", 2)
    for cause in "abc":
        failures.record_failure(session, cause, None)
    assert [failure.cause for failure in failures.recent_failures(session)] == ["c", "b"]
