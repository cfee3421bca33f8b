import os
import sys
from http.client import HTTPConnection

import pytest

from benchmarks.browser_driver import free_port, serving
from patterngen.dashboard.launch.allowed_hosts import allowed_hosts
from patterngen.errors import InputError
from patterngen.locations import app_root

# The real server, but with Streamlit's look-ups of this machine's addresses only announced.
SERVER = """
import sys
from streamlit import net_util
from patterngen.cli import main

net_util.get_internal_ip = net_util.get_external_ip = lambda: print("looked up", flush=True)
sys.exit(main(sys.argv[1:]))
"""
SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.mark.parametrize(
    ("listening_on", "host", "origin", "answered"),
    [
        ("127.0.0.1", "localhost:8501", "http://localhost:8501", True),
        ("127.0.0.1", "LOCALHOST.:9000", None, True),
        ("::1", "[::1]:8501", "http://[::1]:8501", True),
        ("127.0.0.1", "mining.example", "https://mining.example", True),
        ("127.0.0.1", "127.0.0.1:8501", "https://mining.example:8443", True),
        ("127.0.0.1", "other.example:8501", "http://other.example:8501", False),
        ("127.0.0.1", "localhost.other.example", None, False),
        ("127.0.0.1", "other.example@localhost", None, False),
        ("127.0.0.1", "localhost:8501", "http://other.example", False),
        ("127.0.0.1", "localhost:8501", "null", False),
        ("127.0.0.1", "", None, False),
        ("127.0.0.1", "[", None, False),
        ("127.0.0.1", "192.0.2.7:8501", None, False),
        ("0.0.0.0", "192.0.2.7:8501", "http://192.0.2.7:8501", True),
        ("0.0.0.0", "192.0.2.7:8501", "http://192.0.2.8", False),
        ("0.0.0.0", "other.example:8501", None, False),
        ("desk.example", "desk.example:8501", None, True),
    ],
)
def test_who_is_answered(listening_on, host, origin, answered):
    allowed = allowed_hosts(listening_on, ["https://Mining.example/"])
    assert (allowed.refusal(host, origin) is None) == answered


@pytest.mark.parametrize("entry", ["", "*", "a b", "a.example,b.example"])
def test_what_is_no_name_is_refused(entry):
    with pytest.raises(InputError, match="--allow-host takes one name"):
        allowed_hosts("127.0.0.1", [entry])


def test_the_server_refuses_strangers_without_calling_out():
    port = free_port()

    def status(path, **headers):
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", path, headers=headers)
        found = connection.getresponse().status
        connection.close()
        return found

    flags = [f"--port={port}", "--no-browser", "--allow-host=mining.example"]
    env = {**os.environ, "PYTHONPATH": str(app_root())}
    with serving([sys.executable, "-c", SERVER, *flags], port, env) as server:
        assert status("/") == status("/", Host="mining.example") == 200
        assert status("/", Host="other.example") == 403
        stream = "/_stcore/stream"
        assert status(stream, **SOCKET, Origin=server.url) == 101
        assert status(stream, **SOCKET, Origin="https://mining.example") == 101
        assert status(stream, **SOCKET, Origin="http://a.example", Host="a.example") == 403
        assert status(stream, **SOCKET, Origin="http://b.example") == 403
        output = server.output.read_text(encoding="utf-8")
    assert "looked up" not in output
    assert "from a page at b.example. If it is yours, start with --allow-host b.example." in output
