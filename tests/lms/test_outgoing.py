"""Every connection here is to a server of the test's own, on loopback."""

import gzip
import socket
import ssl
from datetime import timedelta
from email.utils import format_datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from urllib3 import HTTPHeaderDict

from grader.lms import outgoing
from grader.lms.outgoing import Outgoing, OutgoingError, Reply, check_url, foreseen_refusal, is_public
from grader.store.settings import Settings
from grader.store.tables.base import now
from tests.support.receiver import receiving

GUARDED, OPEN = Settings(), Settings(allow_private_urls=True)


@pytest.fixture
def receiver():
    with receiving() as receiver:
        yield receiver


@pytest.mark.parametrize(
    "address",
    [
        "127.0.0.1",
        "127.8.9.1",
        "0.0.0.0",
        "10.1.2.3",
        "172.16.0.1",
        "192.168.1.1",
        "169.254.7.7",
        "100.64.0.1",
        "198.18.0.1",
        "224.0.0.1",
        "255.255.255.255",
        "240.0.0.1",
        "::",
        "::1",
        "fe80::1",
        "fe80::1%lo",
        "fc00::1",
        "fec0::1",
        "ff0e::1",
        "2001:db8::1",
        "2001::1",
        "::ffff:127.0.0.1",
        "::ffff:10.0.0.1",
        "::127.0.0.1",
        "64:ff9b::10.0.0.1",
        "64:ff9b:1::1",
        "2002:7f00:1::",
    ],
)
def test_addresses_that_are_not_on_the_internet(address):
    assert not is_public(address)


@pytest.mark.parametrize(
    "address", ["11.2.3.4", "172.32.0.1", "2a00::1", "::ffff:11.2.3.4", "64:ff9b::11.2.3.4"]
)
def test_addresses_that_are(address):
    assert is_public(address)


@pytest.mark.parametrize(
    "url",
    ["", "hook", "ftp://a.invalid", "file:///x", "http://", "http://a.invalid:99999", "http://u:p@a.invalid",
     "http://a.invalid/a b", "http://a.invalid/\r\nX:1", "http://a.invalid/\0", "http://a.invalid/\ud800",
     "http://[::1", "http://a.invalid:0/", "http://a..invalid/", "http://a.invalid/" + "x" * 2000],
)  # fmt: skip
def test_malformed_addresses(url):
    with pytest.raises(OutgoingError, match="address"):
        check_url(url)


def test_a_refusal_is_foreseen_from_the_text_alone():
    for url in ("http://localhost/", "http://a.localhost./", "http://[::1]:9/", "https://10.0.0.1/"):
        assert "GRADER_ALLOW_PRIVATE_URLS" in foreseen_refusal(url, GUARDED)
        assert foreseen_refusal(url, OPEN) is None
    assert foreseen_refusal("https://hooks.invalid/", GUARDED) is None


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "127.1", "2130706433", "[::ffff:127.0.0.1]"])
def test_loopback_is_refused_however_it_is_spelt_and_no_connection_is_made(host):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        with pytest.raises(OutgoingError, match="private or local"):
            Outgoing(GUARDED).request("GET", f"http://{host}:{listener.getsockname()[1]}/")
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_name_is_looked_up_once_so_it_cannot_change_after_being_judged(receiver, monkeypatch):
    asked, look_up = [], socket.getaddrinfo
    monkeypatch.setattr(
        socket,
        "getaddrinfo",
        lambda host, *rest, **more: asked.append(host) or look_up("127.0.0.1", *rest, **more),
    )
    Outgoing(OPEN).request("GET", f"http://hooks.invalid:{receiver.server_port}/")
    assert asked.count("hooks.invalid") == 1
    assert receiver.messages[0].headers["host"] == f"hooks.invalid:{receiver.server_port}"


def test_an_exchange_that_ignores_the_environments_proxy(receiver, monkeypatch):
    receiver.answer(201, {"Link": "<next>"}, b"made")
    with receiving() as proxy:
        for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
            monkeypatch.setenv(name, proxy.url)
        reply = Outgoing(OPEN).request("POST", receiver.url + "?a=B%2f", headers={"X-One": "1"}, body=b"hi")
    assert (reply.status, reply.headers["link"], reply.body, proxy.messages) == (201, "<next>", b"made", [])
    [message] = receiver.messages
    assert (message.path, message.body, message.headers["x-one"]) == ("/hook?a=B%2F", b"hi", "1")
    assert message.headers["user-agent"].startswith("grader/")


def test_a_redirect_is_a_reply_like_any_other(receiver):
    receiver.answer(307, {"Location": receiver.url})
    assert Outgoing(OPEN).request("POST", receiver.url).status == 307
    assert len(receiver.messages) == 1


def test_an_endless_body_is_refused_or_cut(receiver):
    def flood(request):
        request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
        while not receiver.released.is_set():
            request.wfile.write(b"x" * 4096)

    receiver.respond = flood
    with pytest.raises(OutgoingError, match="more than 5,000 bytes"):
        Outgoing(OPEN).request("GET", receiver.url, most_bytes=5000)
    assert Outgoing(OPEN).request("GET", receiver.url, most_bytes=3, truncate=True).body == b"xxx"


def test_a_compressed_body_is_not_unpacked(receiver):
    packed = gzip.compress(bytes(1_000_000))
    receiver.answer(200, {"Content-Encoding": "gzip"}, packed)
    assert Outgoing(OPEN).request("GET", receiver.url).body == packed


def test_a_body_that_breaks_off_is_no_reply(receiver):
    receiver.answer(200, {"Content-Length": 100}, b"[1, 2")
    with pytest.raises(OutgoingError, match="did not complete"):
        Outgoing(OPEN).request("GET", receiver.url)


@pytest.mark.parametrize("start", [b"", b"HTTP/1.0 200 OK\r\nX: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_server_that_trickles_is_cut_off(receiver, start):
    def trickle(request):
        request.wfile.write(start)
        while not receiver.released.wait(0.02):
            request.wfile.write(b"x")

    receiver.respond = trickle
    errand = Outgoing(OPEN, seconds=0.3)
    for _ in range(2):
        with pytest.raises(OutgoingError, match="did not answer in time"):
            errand.request("GET", receiver.url)
    assert len(receiver.messages) <= 1


def test_an_error_quotes_neither_address_nor_header(receiver):
    receiver.respond = lambda request: request.wfile.write(b"hush\r\n")
    for headers in ({}, {"Authorization": "hush\nX"}):
        with pytest.raises(OutgoingError) as caught:
            Outgoing(OPEN).request("GET", receiver.url + "?key=hush", headers=headers)
        assert "hush" not in str(caught.value)


def test_a_certificate_must_be_trusted_and_name_the_host(tmp_path, monkeypatch):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    day = timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now() - day, now() + day)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, file = serialization.Encoding.PEM, tmp_path / "server.pem"
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(certificate.public_bytes(pem) + private)
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.load_cert_chain(file)
    with receiving(tls=server) as receiver:
        url = f"https://localhost:{receiver.server_port}/"
        with pytest.raises(OutgoingError, match="cannot be trusted"):
            Outgoing(OPEN).request("GET", url)
        monkeypatch.setattr(outgoing, "_tls", lambda: ssl.create_default_context(cafile=file))
        with pytest.raises(OutgoingError, match="mismatch"):
            Outgoing(OPEN).request("GET", url.replace("localhost", "127.0.0.1"))
        assert Outgoing(OPEN).request("GET", url).ok
        assert len(receiver.messages) == 1


def test_retry_after_in_seconds_or_as_a_date():
    def wait(value):
        return Reply(429, HTTPHeaderDict({"retry-after": value}), b"").retry_after

    assert wait(" 120") == timedelta(minutes=2)
    assert 3500 < wait(format_datetime(now() + timedelta(hours=1), usegmt=True)).total_seconds() <= 3600
    assert wait("Sun Nov  6 08:49:37 1994") == timedelta(0)
    assert [wait(value) for value in ("", "soon", "-1", "9" * 40)] == [None] * 4
