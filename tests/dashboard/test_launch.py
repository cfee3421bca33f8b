import socket
import subprocess
import sys
import tomllib

import pytest

from patterngen.dashboard.launch import launch
from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.locations import app_root

FIRST_SCREEN = """
import sys
from streamlit.testing.v1 import AppTest
from patterngen.dashboard.state import preloading

preloading.warm_up = lambda: None
app = AppTest.from_file(sys.argv[1], default_timeout=120).run()
assert not app.exception and any(button.label == "Load sample" for button in app.button)
print(sorted({"numba", "pandas", "pm4py", "pyarrow"} & set(sys.modules)))
"""


def test_a_port_that_is_taken_is_refused_plainly():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"Cannot listen on 127.0.0.1, port {port}"):
            launch(port=port, browser=False)


def test_the_configuration_is_private_and_agrees_with_the_upload_limit():
    config = tomllib.loads((app_root() / ".streamlit/config.toml").read_text(encoding="utf-8"))
    assert config["server"]["maxUploadSize"] * limits.MB == limits.UPLOAD_BYTES
    assert config["server"]["address"] == "127.0.0.1"
    assert not config["server"]["showEmailPrompt"]
    assert not config["browser"]["gatherUsageStats"]


def test_the_first_screen_needs_no_heavy_library():
    command = [sys.executable, "-c", FIRST_SCREEN, str(app_root() / "app.py")]
    done = subprocess.run(command, capture_output=True, text=True, cwd=app_root(), check=False)
    assert done.stdout.strip() == "[]", done.stderr
