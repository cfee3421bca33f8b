"""Starts the dashboard's server, from a checkout or an installed package."""

import os
import socket

from patterngen.errors import InputError
from patterngen.locations import app_root


def launch(host: str = "127.0.0.1", port: int | None = None, browser: bool = True) -> None:
    """Serve the dashboard until Ctrl+C. Without `port`: on 8501, or the next free one."""
    _check_address(host, port or 0)
    from streamlit.web import cli

    # Streamlit reads the theme and the other options from `.streamlit/` beside `app.py`.
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": None if browser else "true",
        # For a wildcard address Streamlit would otherwise ask a web service for ours.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else None,
    }
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    cli.main(["run", str(app_root() / "app.py"), *flags], "patterngen", standalone_mode=False)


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
