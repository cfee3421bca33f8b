import pytest

from patterngen import read_model
from patterngen.cli import main
from patterngen.cli.outputs import write_net
from patterngen.errors import InputError
from patterngen.net import net_of
from tests.test_api import LOG


def test_a_command_writes_bpmn_by_the_suffix(tmp_path):
    path = tmp_path / "mined.bpmn"
    assert main(["discover", str(LOG), "--miner", "split", "-o", str(path)]) == 0
    assert b"BPMNShape" in path.read_bytes()
    assert read_model(path).labels == tuple("ABCX")


def test_a_net_without_a_diagram_is_kept_as_pnml_and_overwrites_nothing(tmp_path):
    (tmp_path / "m.pnml").write_text("mine")
    with pytest.raises(InputError, match="no complete run"):
        write_net(tmp_path / "m.bpmn", net_of("a: i>p; b: p q>o"))
    assert {path.name for path in tmp_path.iterdir()} == {"m.pnml", "m.2.pnml"}
    assert (tmp_path / "m.pnml").read_text() == "mine"
    assert read_model(tmp_path / "m.2.pnml").labels == ("a", "b")
