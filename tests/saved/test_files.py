"""What is saved comes back the same, and any other file gets a plain message."""

import io
import json
import random
import zipfile
from dataclasses import replace

import pytest

from patterngen import InputError, LogFilter, Settings, read_model
from patterngen.io import limits
from patterngen.log import log_of
from patterngen.net import Net, Transition, net_of
from patterngen.saved import Saved, SavedModel, is_saved, read_saved, saved_bytes
from patterngen.saved.archive import packed
from tests.io.models.files import bpmn
from tests.saved.test_version_1 import FILE

NAMES = ["", " a ", "a\nb", "\x00", "<b>&amp;", "\udc80", "tau", "$invisible$", "😀", "t0"]


def saved_with(*nets, log=None):
    models = tuple(SavedModel(f"m{k}", net, "upload", "") for k, net in enumerate(nets))
    return Saved(log, LogFilter(), models, Settings())


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        return {name: file.read(name) for name in file.namelist()}


SMALL = saved_bytes(
    saved_with(net_of("a: i > p p; -: p > o"), read_model(bpmn("start>a>end")), log=log_of(["ab"]))
)


def changed(member, old, new):
    members = members_of(SMALL)
    assert old.encode() in members[member]
    return packed(members | {member: members[member].replace(old.encode(), new.encode(), 1)})


def test_awkward_names_and_unfinished_nets_come_back_the_same():
    places = tuple(f"{name}." for name in NAMES)
    steps = [Transition(n, n, places[:1] * 2, places[k : k + 2]) for k, n in enumerate(NAMES)]
    net = Net(places, (*steps, Transition("free", None, (), ())), (), ((), places[:2]))
    log = log_of([NAMES, [], NAMES[:2], NAMES[:2]], NAMES[5])
    back = read_saved(saved_bytes(saved_with(net, log=log)), "x")
    assert back.models[0].net == net
    assert (back.log.variants, back.log.name, back.log.overlaps) == (log.variants, log.name, None)


def test_saving_what_was_opened_loses_nothing():
    before, after = (members_of(d) for d in (FILE.read_bytes(), saved_bytes(read_saved(FILE, "x"))))
    for members in (before, after):
        members["patterngen.json"] = json.loads(members["patterngen.json"]) | {"written_by": ""}
    assert after == before


def test_the_nets_inside_are_pnml_for_other_readers():
    members, saved = members_of(FILE.read_bytes()), read_saved(FILE, "x")
    for at in (0, 2, 3):
        net, own = read_model(members[f"models/{at}/net.pnml"]), saved.models[at].net
        assert (net.labels, net.silent, net.size) == (own.labels, own.silent, own.size)


def test_it_is_known_by_content_or_else_by_name():
    assert is_saved(SMALL, "renamed.zip")
    assert is_saved(SMALL[:50], "cut.PATTERNGEN")
    assert not is_saved(packed({"log.xes": b"<log/>"}), "log.zip")


def test_a_newer_version_is_named_whatever_else_it_holds():
    with pytest.raises(InputError, match=r"^x was saved by a newer patterngen, .* version 2\."):
        read_saved(packed({"patterngen.json": b'{"version": 2}'}), "x")


def test_unknown_keys_and_members_are_passed_over():
    members = members_of(changed("patterngen.json", '"log":', '"note": 1, "log":'))
    assert len(read_saved(packed(members | {"notes.txt": b"x"}), "x").models) == 2


def test_a_diagram_that_no_longer_fits_leaves_the_net_and_a_notice():
    net = read_saved(changed("models/1/net.diagram.json", "<task", "<broken"), "x").models[1].net
    assert net == read_saved(SMALL, "x").models[1].net
    assert "layout is not used" in net.notices[-1]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no zip archive"),
        (SMALL[:-30], "cut short"),
        (packed({"a.csv": b"a"}), "lacks patterngen.json"),
        (packed({"patterngen.json": b"[" * 100_000}), "not valid JSON"),
        (changed("patterngen.json", '"version": 1', '"version": 0'), "version is not between"),
        (changed("patterngen.json", "alpha-plus", "beta"), "settings/oracle is none of"),
        (changed("patterngen.json", "0.05", "NaN"), "noise must be between"),
        (changed("patterngen.json", '"ends_with": []', '"ends_with": ["z"]'), 'names "z"'),
        (changed("patterngen.json", "0/net.pnml", "9/net.pnml"), "lacks models/9/net.pnml"),
        (changed("log.json", "[0,1]", "[0,-1]"), "variants/0/trace refers to an entry"),
        (changed("log.json", '"cases":1', '"cases":0'), "cases is not between"),
        (changed("log.json", '"ids":[]', '"ids":["1","2"]'), "another number of cases"),
        (changed("models/0/net.pnml", 'source="p0"', 'source="t0"'), "joins no place"),
        (changed("models/0/net.pnml", "<text>2<", "<text>5000<"), "1,000 tokens"),
        (changed("models/0/net.pnml", "</pnml>", ""), "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_is_named(data, cause):
    with pytest.raises(InputError, match=f"^x is damaged, .*{cause}"):
        read_saved(data, "x")


def test_a_flipped_bit_is_refused_or_harmless():
    rng, refused = random.Random(0), 0
    for _ in range(400):
        data = bytearray(SMALL)
        data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
        try:
            back = read_saved(bytes(data), "x")
        except InputError:
            refused += 1
        else:
            assert saved_bytes(back) == SMALL
    assert refused > 200


def test_any_value_of_the_wrong_kind_gives_an_input_error_or_a_workspace():
    def variations(value):
        yield from (None, True, -1, 10**400, "x", [[]], {})
        if not isinstance(value, dict | list):
            return
        for key in value if isinstance(value, dict) else range(len(value)):
            for other in variations(value[key]):
                copy = value.copy()
                copy[key] = other
                yield copy

    members, refused = members_of(SMALL), 0
    for name in ("patterngen.json", "log.json"):
        for document in variations(json.loads(members[name])):
            try:
                read_saved(packed(members | {name: json.dumps(document).encode()}), "x")
            except InputError:
                refused += 1
    assert refused > 200


@pytest.mark.parametrize(
    ("limit", "value"),
    [("WORKBOOK_BYTES", 2000), ("TRACE_EVENTS", 1), ("ACTIVITIES", 1), ("NET_NODES", 3)],
)
def test_the_limits_hold_in_both_directions(monkeypatch, limit, value):
    saved = read_saved(SMALL, "x")
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="past the limit"):
        read_saved(SMALL, "x")
    with pytest.raises(InputError, match=r"cannot be saved.*past the limit"):
        saved_bytes(saved)


def test_a_member_that_grows_too_much_is_not_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "PACKING_GRACE", 1000)
    with pytest.raises(InputError, match="times its packed size"):
        read_saved(packed({"patterngen.json": b" " * 1_000_000}), "x")


def test_settings_that_are_whole_numbers_open_as_the_sliders_need_them():
    saved = replace(saved_with(), settings=Settings(noise=0, budget=5))
    assert type(read_saved(saved_bytes(saved), "x").settings.noise) is float
