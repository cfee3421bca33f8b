"""Which requests the server answers, by their `Host` and `Origin`.

A web page can point a name of its own at 127.0.0.1, and its browser then takes our server for the
page's own site (DNS rebinding). Such a request still carries that name as its `Host`.
"""

import re
import socket
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from patterngen.errors import InputError

_MOST_REPORTED = 20
"""Refusals that the terminal is told of, each once."""


@dataclass(frozen=True)
class AllowedHosts:
    names: frozenset[str]
    any_address: bool
    """Whether every IP address is allowed too. Unlike a name, none can be pointed elsewhere."""

    def refusal(self, host: str, origin: str | None) -> str | None:
        """Why a request with these headers is not answered, or None if it is."""
        name = _name(f"//{host}")
        address = _address(name)
        if name not in self.names and not (address and (address.is_loopback or self.any_address)):
            return _advice("for the host", name)
        if origin is not None and origin.partition("://")[2] != host:
            page = _name(origin)
            if page not in self.names:
                return _advice("from a page at", page)
        return None


def allowed_hosts(listening_on: str, more: Iterable[str]) -> AllowedHosts:
    """Loopback names and `more`. A server on the network also answers to its own addresses."""
    names = {"localhost", "127.0.0.1"}
    for entry in more:
        if not (name := _name(entry if "://" in entry else f"//{_bracketed(entry)}")):
            raise InputError(f"--allow-host takes one name such as example.org, not {entry!r}.")
        names.add(name)
    address = _address(listening_on)
    is_local = address.is_loopback if address else listening_on == "localhost"
    if not is_local:
        machine = socket.gethostname().lower()
        names |= {machine, machine.partition(".")[0]}
        names |= set() if address else {listening_on.lower()}
    return AllowedHosts(frozenset(names), any_address=not is_local)


def origins(allowed: AllowedHosts) -> list[str]:
    """The names as Streamlit's own check takes them. It compares neither scheme nor port."""
    return [f"http://{_bracketed(name)}" for name in sorted(allowed.names)]


class HostGuard:
    """Refuses a request before Streamlit sees it, which would ask the web about a foreign one."""

    def __init__(self, app: ASGIApp, allowed: AllowedHosts) -> None:
        self._app, self._allowed = app, allowed
        self._reported: set[str] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = None
        if scope["type"] != "lifespan":
            headers = Headers(scope=scope)
            refusal = self._allowed.refusal(headers.get("host", ""), headers.get("origin"))
        if refusal is None:
            await self._app(scope, receive, send)
            return
        if refusal not in self._reported and len(self._reported) < _MOST_REPORTED:
            self._reported.add(refusal)
            print(refusal, file=sys.stderr, flush=True)
        if scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # Before it is accepted, this is a 403.
        else:
            await PlainTextResponse(refusal, 403)(scope, receive, send)


def _advice(how: str, name: str) -> str:
    if not name:
        return f"patterngen refused a request {how} (no valid name)."
    flag = f"--allow-host {name}"
    return f"patterngen refused a request {how} {name}. If it is yours, start with {flag}."


def _name(url: str) -> str:
    """The host's name or address in lower case; "" if the URL has no plain one."""
    try:
        parts = urlsplit(url)
        name = (parts.hostname or "").removesuffix(".")
    except ValueError:
        return ""
    return name if "@" not in parts.netloc and re.fullmatch(r"[a-z0-9_.:-]{1,253}", name) else ""


def _address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(name)
    except ValueError:
        return None


def _bracketed(name: str) -> str:
    return f"[{name}]" if isinstance(_address(name), IPv6Address) else name
