"""Starts the dashboard's server, from a checkout or an installed package."""

import os
import socket
import sys
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from threading import Thread

import streamlit as st
from starlette.middleware import Middleware

from patterngen.dashboard.launch.allowed_hosts import HostGuard, allowed_hosts, origins
from patterngen.errors import InputError
from patterngen.locations import app_root


def launch(
    host: str = "127.0.0.1",
    port: int | None = None,
    browser: bool = True,
    allow_hosts: Sequence[str] = (),
) -> None:
    """Serve the dashboard until Ctrl+C. Without `port`: on 8501, or the next free one.

    `allow_hosts` are further names under which it may be reached, as through a proxy.
    """
    _check_address(host, port or 0)
    allowed = allowed_hosts(host, allow_hosts)
    # For a wildcard address Streamlit would otherwise ask a web service for ours.
    shown = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": None if browser else True,
        "browser.serverAddress": shown,
        "server.allowedHosts": ["*"],  # The guard decides, for pages and files too.
        "server.corsAllowedOrigins": origins(allowed),
    }

    @asynccontextmanager
    async def opening_browser(_: object) -> AsyncIterator[None]:
        if not st.get_option("server.headless"):
            url = f"http://{shown}:{st.get_option('server.port')}"
            Thread(target=webbrowser.open, args=[url], daemon=True).start()
        yield

    # Streamlit reads the theme and the other options from `.streamlit/` beside this script.
    sys.argv = [str(app_root() / "app.py")]
    app = st.App(sys.argv[0], lifespan=opening_browser, middleware=[Middleware(HostGuard, allowed)])
    with suppress(KeyboardInterrupt):  # It is how the server is stopped, and so is no failure.
        app.run(config={name: value for name, value in options.items() if value is not None})


def _check_address(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        # It does not listen, or a browser that is waiting would take it for the server.
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
            probe.bind((host, port))
    except (OSError, OverflowError) as error:
        where = f"{host}, port {port}" if port else host
        reason = getattr(error, "strerror", None) or "no such port"
        raise InputError(f"Cannot listen on {where}: {reason}.") from error
