import os
import sys
import tempfile

import pytest

from patterngen.kernels import cache

CALLEE = """
FACTOR = 2
@inner_kernel
def scaled(x):
    return FACTOR * x
"""
CALLER = """
from callee import scaled
@inner_kernel
def answer(x):
    return scaled(x) + 1
"""


def compilations(kernel):
    return sum(kernel.entry.stats.cache_misses.values())


def test_a_kernel_is_compiled_again_exactly_when_its_meaning_changes(install):
    def run(callee, caller=CALLER):
        answer = install(callee=callee, caller=caller).answer
        return answer(10), compilations(answer)

    assert run(CALLEE) == (21, 1)
    assert run("UNUSED = 1\n" + CALLEE, "# moved down\n" + CALLER) == (21, 0)
    assert run(CALLEE.replace("= 2", "= 3")) == (31, 1)
    assert run(CALLEE.replace("* x", "+ x")) == (13, 1)
    assert run(CALLEE) == (21, 0)


def test_the_order_of_an_arguments_fields_counts(install):
    first = "@inner_kernel\ndef first(pair):\n    return pair.a"
    for fields in ("a: int; b: int", "b: int; a: int"):
        module = install(pairs=f"class Pair(NamedTuple): {fields}\n{first}")
        assert module.first(module.Pair(a=1, b=2)) == 1


def test_a_file_that_is_cut_short_is_replaced(install, tmp_path):
    install(callee=CALLEE).scaled(1)
    (file,) = (tmp_path / "cache" / "patterngen").iterdir()
    file.write_bytes(file.read_bytes()[:100])
    for wanted in (1, 0):
        scaled = install(callee=CALLEE).scaled
        assert (scaled(4), compilations(scaled)) == (8, wanted)


@pytest.fixture
def read_only(install, tmp_path, monkeypatch):
    """Neither the install nor the home can be written, not even by root."""
    blocked = tmp_path / "a file"
    blocked.touch()
    monkeypatch.setattr(cache, "__file__", str(blocked / "cache.py"))
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(blocked))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return blocked


def test_a_read_only_install_without_a_home_uses_a_temporary_folder(install, read_only):
    for wanted in (1, 0):
        scaled = install(callee=CALLEE).scaled
        assert (scaled(4), compilations(scaled)) == (8, wanted)


def test_with_nowhere_to_write_kernels_still_run(install, read_only, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(read_only))
    assert cache.writable_folder() is None
    assert install(callee=CALLEE).scaled(4) == 8


@pytest.mark.skipif(sys.platform == "win32", reason="each user has their own temporary folder")
def test_a_temporary_folder_that_others_can_write_is_not_used(read_only, tmp_path):
    folder = tmp_path / f"patterngen-{os.getuid()}"
    assert cache.writable_folder() == folder
    (folder / "planted").touch()
    folder.chmod(0o777)
    assert (cache.writable_folder(), cache.find("planted")) == (None, None)
