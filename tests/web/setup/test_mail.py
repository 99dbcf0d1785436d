"""Against a real SMTP server on loopback."""

import re
import socket
import ssl
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from sqlalchemy import select, update

from grader.courses.people.accounts import authenticate, find_user, set_password
from grader.mail import smtp
from grader.mail.sending import RETRY_GAPS, send_next
from grader.store.tables.base import now
from grader.store.tables.people import OneTimeLink, PendingMail
from tests.support.classroom import PASSWORD
from tests.support.databases import on_both_databases
from tests.support.forms import words_of

SITE = "http://grader.school.invalid"
PEOPLE = "/courses/theory/people"


class Mailbox(list):
    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address.startswith("gone"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def path(self):
        return re.search(rf"{SITE}(\S+)", self[-1].get_content())[1]


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def serve_mail(port):
    servers = []

    def start(**options):
        servers.append(Controller(Mailbox(), "127.0.0.1", port, server_hostname="localhost", **options))
        servers[-1].start()
        return servers[-1].handler

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def settings(settings, port):
    mail = {"smtp_url": f"smtp://127.0.0.1:{port}", "mail_from": "Grader <grader@school.invalid>"}
    return settings.model_copy(update={**mail, "public_url": SITE})


@pytest.fixture
def send_all(session, settings):
    def send():
        while send_next(session, settings):
            pass
        session.expire_all()

    return send


def test_a_reset_tells_nobody_whether_the_account_exists(client_for, classroom, serve_mail, send_all):
    mailbox, visitor, user = serve_mail(), client_for(None), classroom.person().user
    pages = [
        words_of(
            visitor.post("/forgot-password", data={"email": email}, headers={"Host": "evil.invalid"})
        ).replace(email, "")
        for email in (user.email, "nobody@school.invalid")
    ]
    assert pages[0] == pages[1]
    assert mailbox == []
    send_all()
    visitor.post("/forgot-password", data={"email": user.email})
    send_all()
    assert [mail["To"] for mail in mailbox] == [user.email]
    visitor.post(mailbox.path(), data={"password": PASSWORD})
    classroom.session.expire_all()
    assert authenticate(classroom.session, user.email, PASSWORD).email_confirmed


def test_joining_makes_no_account_until_the_address_is_proved(client_for, classroom, serve_mail, send_all):
    classroom.course.join_code = "ABCDE-23456"
    classroom.session.commit()
    mailbox, visitor = serve_mail(), client_for(None)
    fields = {"email": "nia@school.invalid", "name": "Nia", "password": PASSWORD}
    visitor.post("/join/ABCDE-23456", data=fields)
    send_all()
    assert find_user(classroom.session, fields["email"]) is None
    assert "You have joined" in words_of(visitor.post(mailbox.path(), data=fields, follow_redirects=True))
    assert find_user(classroom.session, fields["email"]).email_confirmed
    assert visitor.get(mailbox.path()).status_code == 404


@on_both_databases
def test_invitations_outlast_an_outage_and_a_refused_address(
    client, classroom, teacher, serve_mail, send_all
):
    session, student = classroom.session, classroom.person()
    client.post(f"{PEOPLE}/add", data={"name": "Gone", "email": "gone@school.invalid", "role": "student"})
    for _ in range(2):
        client.post(f"{PEOPLE}/invite")
    send_all()
    assert "Mails still to send: 3. The mail server could not be used" in words_of(client.get(f"{PEOPLE}/"))
    assert session.scalars(select(OneTimeLink)).all() == []
    mailbox = serve_mail()
    session.execute(update(PendingMail).values(due_at=now() - timedelta(seconds=1)))
    send_all()
    assert sorted(mail["To"] for mail in mailbox) == [teacher.user.email, student.user.email]
    assert "could not be sent: 1. The mail server refused an address" in words_of(client.get(f"{PEOPLE}/"))


def test_someone_who_has_got_in_meanwhile_is_not_invited(client, session, teacher):
    client.post(f"{PEOPLE}/invite")
    assert session.scalars(select(PendingMail.email)).all() == [teacher.user.email]
    set_password(session, teacher.user, PASSWORD)
    assert session.scalars(select(PendingMail)).all() == []


def test_a_mail_is_given_up_in_the_end(client, session, send_all):
    client.post(f"{PEOPLE}/invite")
    for _ in RETRY_GAPS:
        send_all()
        session.execute(update(PendingMail).where(PendingMail.due_at > now()).values(due_at=now()))
    send_all()
    assert session.execute(select(PendingMail.tries, PendingMail.due_at)).all() == [
        (len(RETRY_GAPS) + 1, None)
    ]


@pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")
@pytest.mark.parametrize("scheme", ["smtps", "smtp+starttls"])
def test_tls_checks_the_certificate_before_signing_in(
    scheme, settings, port, serve_mail, tmp_path, monkeypatch
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    mailbox = serve_mail(
        **{"ssl_context" if scheme == "smtps" else "tls_context": context},
        auth_required=True,
        auth_require_tls=scheme != "smtps",
        authenticator=lambda *given: AuthResult(success=tuple(given[-1]) == (b"me@x", b"p:w"), handled=False),
    )
    settings = settings.model_copy(update={"smtp_url": f"{scheme}://me%40x:p%3Aw@127.0.0.1:{port}"})
    with pytest.raises(smtp.MailError, match="certificate"):
        smtp.send_mail(settings, "a@school.invalid", "Subject", "Text")
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    smtp.send_mail(settings, "a@school.invalid", "Théorie\r\nBcc: b@school.invalid", "Text")
    assert [(mail["Subject"], mail["Bcc"]) for mail in mailbox] == [("Théorie Bcc: b@school.invalid", None)]


def test_a_silent_server_is_not_waited_for(settings, port, monkeypatch):
    monkeypatch.setattr(smtp, "TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", port)), pytest.raises(smtp.MailError, match="timed out"):
        smtp.send_mail(settings, "a@school.invalid", "Subject", "Text")


@pytest.mark.parametrize("address", ["=?utf-8?q??=@x", "=?utf-8?q?a?=@x.invalid", "a..b@x.invalid", "a@x/y"])
def test_a_malformed_address_is_refused_at_the_form(client_for, session, address):
    assert client_for(None).post("/forgot-password", data={"email": address}).status_code == 400
    assert session.scalars(select(PendingMail)).all() == []


def test_a_stored_malformed_address_or_an_odd_title_jams_nothing(classroom, session, serve_mail, send_all):
    mailbox, course = serve_mail(), classroom.course
    course.join_code, course.title = "ABCDE-23456", "=?utf-8?q?=0D=0ABcc:_x?="
    for email in ("=?utf-8?q??=@x", "o'neil+tag@school.invalid"):
        session.add(PendingMail(email=email, purpose="sign-up", course=course, due_at=now()))
    send_all()
    assert [mail["To"] for mail in mailbox] == ["o'neil+tag@school.invalid"]
    assert session.scalars(select(PendingMail)).all() == []
