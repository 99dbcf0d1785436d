"""The one way to call another server. Addresses come from users, so every call is bounded and guarded."""

import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from functools import cache
from http.client import HTTPException
from importlib.metadata import version
from ipaddress import IPv6Address, ip_address, ip_network
from typing import NamedTuple

from urllib3 import HTTPHeaderDict
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, LocationParseError
from urllib3.util import Url, parse_url

from grader.store.settings import Settings
from grader.store.tables.base import now

USER_AGENT = f"grader/{version('grader')}"
LONGEST_URL = 2000

_CONNECT_SECONDS = 5
_READ_SECONDS = 15
_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")


class OutgoingError(Exception):
    """A call got no reply. The message is for staff, and holds no header, path or query."""


class Reply(NamedTuple):
    status: int
    headers: HTTPHeaderDict
    body: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    @property
    def retry_after(self) -> timedelta | None:
        value = self.headers.get("Retry-After", "").strip()
        try:
            if value.isdecimal():
                return timedelta(seconds=int(value))
            moment = parsedate_to_datetime(value)
            return max(timedelta(0), moment.replace(tzinfo=moment.tzinfo or UTC) - now())
        except (ValueError, OverflowError):
            return None


def is_public(address: str) -> bool:
    """Whether an IP address is on the public internet. For IPv6 that wraps IPv4, the latter decides."""
    ip = ip_address(address)
    if isinstance(ip, IPv6Address):
        if inner := ip.ipv4_mapped or ip.sixtofour or (ip_address(ip.packed[-4:]) if ip in _NAT64 else None):
            ip = inner
        elif ip not in _GLOBAL_UNICAST:
            return False
    return ip.is_global and not ip.is_multicast


def check_url(url: str) -> Url:
    """Parse a URL, or refuse it. Whether its host is public is checked later, at each call."""
    if len(url) > LONGEST_URL or not url.isprintable() or " " in url:
        raise OutgoingError(f"An address has no spaces and at most {LONGEST_URL:,} characters.")
    try:
        parts = parse_url(url)
    except LocationParseError:
        raise OutgoingError("The address has no valid host or port.") from None
    if parts.scheme not in ("http", "https") or not parts.host:
        raise OutgoingError("An address must start with https:// or http:// and name a host.")
    if parts.port == 0 or not all(0 < len(label) < 64 for label in parts.host.removesuffix(".").split(".")):
        raise OutgoingError("The address has no valid host or port.")
    if parts.auth:
        raise OutgoingError("An address cannot hold a user name or password.")
    return parts


def foreseen_refusal(url: str, settings: Settings) -> str | None:
    """Say why a call to this URL would be refused, if that is clear without a DNS lookup."""
    host = str(check_url(url).host).strip("[]")
    try:
        is_private = not is_public(host)
    except ValueError:
        is_private = host.rstrip(".").rpartition(".")[2] == "localhost"
    return _refusal_of(host) if is_private and not settings.allow_private_urls else None


def _refusal_of(host: str) -> str:
    return (
        f"{host} is a private or local address. "
        "The operator can allow calls to those with GRADER_ALLOW_PRIVATE_URLS=1."
    )


class Outgoing:
    """An HTTP client whose calls share one time limit. It follows no redirect and uses no proxy."""

    def __init__(self, settings: Settings, seconds: float = 20) -> None:
        self._allow_private = settings.allow_private_urls
        self._deadline = time.monotonic() + seconds

    def request(
        self,
        method: str,
        url: str,
        *,
        headers: Mapping[str, str] | None = None,
        body: bytes | None = None,
        most_bytes: int = 2_000_000,
        truncate: bool = False,
    ) -> Reply:
        """Return the reply, whatever its status. A body over `most_bytes` is an error, unless `truncate`."""
        parts = check_url(url)
        connection = _connection_to(parts)
        try:
            with self._connect(connection.host, connection.port) as line, self._cut_at_deadline(line):
                connection._new_conn = lambda: line  # type: ignore[method-assign]
                reply = _exchange(connection, method, parts.request_uri, headers or {}, body, most_bytes + 1)
            self._seconds_left()  # a body that was cut at the deadline can look complete
        except (OSError, HTTPError, HTTPException, ValueError) as error:
            raise OutgoingError(f"{connection.host} {self._explain(error)}.") from None
        if len(reply.body) > most_bytes and not truncate:
            raise OutgoingError(f"{connection.host} sent more than {most_bytes:,} bytes.")
        return reply._replace(body=reply.body[:most_bytes])

    def _connect(self, host: str, port: int) -> socket.socket:
        """Connect to an allowed address of the host. One lookup serves both the check and the call."""
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        addresses = [str(entry[4][0]) for entry in found]
        failure: Exception = OutgoingError(_refusal_of(host))
        for address in addresses:
            if self._allow_private or is_public(address):
                try:
                    patience = min(_CONNECT_SECONDS, self._seconds_left())
                    line = socket.create_connection((address, port), patience)
                    line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    return line
                except OSError as error:
                    failure = error
        raise failure

    @contextmanager
    def _cut_at_deadline(self, line: socket.socket) -> Iterator[None]:
        """Close the socket at the deadline. A read time-out would let a server drip bytes for ever."""
        with line.dup() as handle:  # TLS takes the original over

            def cut() -> None:
                with suppress(OSError):
                    handle.shutdown(socket.SHUT_RDWR)

            timer = threading.Timer(self._seconds_left(), cut)
            timer.daemon = True
            timer.start()
            try:
                yield
            finally:
                timer.cancel()

    def _seconds_left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise TimeoutError
        return left

    def _explain(self, error: Exception) -> str:
        """Describe the failure without the error's own text, which can quote a secret header."""
        if isinstance(error, TimeoutError) or time.monotonic() >= self._deadline:
            return "did not answer in time"
        if isinstance(error, socket.gaierror | UnicodeError):
            return "was not found in the DNS"
        if isinstance(error, ssl.SSLCertVerificationError):
            return f"has a certificate that cannot be trusted ({error.verify_message})"
        if isinstance(error, ssl.SSLError):
            return "did not set up a secure connection"
        if isinstance(error, OSError) and error.strerror:
            return f"cannot be reached: {error.strerror.lower()}"
        return f"did not complete the exchange ({type(error).__name__})"


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _connection_to(parts: Url) -> HTTPConnection:
    host = str(parts.host).strip("[]")
    if parts.scheme == "https":
        return HTTPSConnection(host, parts.port or 443, timeout=_READ_SECONDS, ssl_context=_tls())
    return HTTPConnection(host, parts.port or 80, timeout=_READ_SECONDS)


def _exchange(
    connection: HTTPConnection,
    method: str,
    target: str,
    headers: Mapping[str, str],
    body: bytes | None,
    most_bytes: int,
) -> Reply:
    with closing(connection):
        connection.connect()
        connection.request(method, target, body, {"User-Agent": USER_AGENT, **headers}, preload_content=False)
        with connection.getresponse() as response:
            content = response.read(most_bytes, decode_content=False)
            if len(content) < most_bytes:
                response.read(1, decode_content=False)  # only this raises if the body broke off
            return Reply(response.status, response.headers, content)
