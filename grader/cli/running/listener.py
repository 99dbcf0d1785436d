"""The web server's socket. It is opened first, so that a port in use is one line and not a crash loop."""

import http.client
import socket
from ipaddress import ip_address

from grader.store.settings import ServiceError


class Listener:
    def __init__(self, host: str, port: int, *, loopback_only: bool = False) -> None:
        try:
            found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
            family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
            ip = ip_address(address[0])
            if loopback_only and not ip.is_loopback:
                raise ServiceError(
                    f"The demo lets anyone sign in, so it runs on loopback only, not on {host}."
                )
            self.socket = socket.create_server(address, family=family, backlog=2048)
        except OSError as error:
            cause = (error.strerror or str(error)).partition(" (")[0]
            raise ServiceError(
                f"Cannot listen on {host}, port {port}: {cause}. Choose another with --host or --port."
            ) from error
        if ip.is_unspecified:
            ip = ip_address("127.0.0.1" if ip.version == 4 else "::1")
        name = str(ip) if ip.version == 4 else f"[{ip}]"
        self.address = f"{name}:{self.socket.getsockname()[1]}"

    def is_served(self) -> bool:
        connection = http.client.HTTPConnection(self.address, timeout=1)
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False
        finally:
            connection.close()
