import re

import pytest
from flask import request

from grader.web.access import Who, allow
from tests.support.classroom import PASSWORD

SITE = "https://grader.school.invalid"


def test_behind_a_tls_proxy_that_rewrites_the_host_cookies_are_safe_and_addresses_right(app_with, classroom):
    client, student = app_with(public_url=SITE).test_client(), classroom.person(password=True)
    token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/sign-in").text)[1]
    form = {"csrf_token": token, "email": student.user.email, "password": PASSWORD}
    reply = client.post("/sign-in", data=form, headers={"Referer": f"{SITE}/sign-in"})
    assert reply.status_code == 302
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(reply.headers["Set-Cookie"].split("; "))
    assert "Strict-Transport-Security" in reply.headers
    assert client.get("/courses/theory/work").location == f"{SITE}/courses/theory/work/"


@pytest.mark.parametrize(("proxies", "address"), [(0, "127.0.0.1"), (1, "192.0.2.2")])
def test_only_a_declared_proxy_is_believed_about_the_visitors_address(app_with, proxies, address):
    app = app_with(proxies=proxies)
    app.add_url_rule("/address", "address", allow(Who.ANYONE)(lambda: request.remote_addr))
    assert (
        app.test_client().get("/address", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"}).text == address
    )
