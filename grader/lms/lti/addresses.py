"""URLs: the three that a platform needs from us, and helpers for a platform's own."""

import re
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

# Strict enough that a match can go into a content security policy without escaping.
_SITE = re.compile(
    r"(https?)://([a-z0-9][a-z0-9._-]*)(?::([0-9]{1,5}))?(?=[/?#]|\Z)", re.IGNORECASE | re.ASCII
)
_USUAL_PORTS = {"http": "80", "https": "443"}


class ToolAddresses(NamedTuple):
    login: str
    launch: str
    keys: str


def site_of(url: str) -> str | None:
    """The origin (scheme, host and port) of an HTTP or HTTPS URL; None for anything else."""
    found = _SITE.match(url)
    if not found or re.search(r"[\x00-\x20\x7f]", url):
        return None
    scheme, host, port = found[1].lower(), found[2].lower(), found[3]
    return f"{scheme}://{host}" + ("" if port in (None, _USUAL_PORTS[scheme]) else f":{port}")


def sites_of(*urls: str | None) -> list[str]:
    return sorted({site for url in urls if url and (site := site_of(url))})


def with_query(url: str, parameters: dict[str, str]) -> str:
    parts = urlsplit(url)
    return parts._replace(query="&".join(filter(None, (parts.query, urlencode(parameters))))).geturl()
