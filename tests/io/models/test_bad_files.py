"""Whatever is wrong with a file, reading it ends in a net or in a plain error."""

import copy
import gzip
import random

import pytest
from lxml import etree

from patterngen.errors import InputError
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import read_model
from tests.io.models import test_bpmn, test_pnml
from tests.io.models.files import box, bpmn, ptml
from tests.io.models.language import spelled

TREE = ptml(("sequence", ("loop", "a", "b"), ("or", "c", None), ("interleaved", "d", "e")))
SAMPLES = {
    "pnml": [file for file, _ in test_pnml.LANGUAGES.values()],
    "bpmn": [file for file, _ in test_bpmn.LANGUAGES.values()],
    "ptml": [TREE],
}


def damaged_bytes(file, rng):
    i, j = sorted(rng.sample(range(len(file)), 2))
    packed = gzip.compress(file, mtime=0)
    return rng.choice(
        [
            file[:i],
            file[i:],
            file[:i] + file[j:],
            file[j:] + file[:j],
            file[:i] + rng.randbytes(1) + file[i + 1 :],
            packed[: i % len(packed)],
            packed[:10] + file,
        ]
    )


def damaged_tree(file, rng):
    """Still XML, so that the damage reaches the reader."""
    root = etree.fromstring(file)
    for _ in range(rng.randint(1, 3)):
        elements = list(root.iterdescendants()) or [root]
        one, other = rng.choice(elements), rng.choice(elements)
        values = ["", " ", "-1", "1e9", "²", "true", *(v for e in elements for v in e.values())]
        match rng.randrange(6):
            case 0 if one is not root:
                one.getparent().remove(one)
            case 1:
                other.append(copy.deepcopy(one))
            case 2:
                one.tag = other.tag
            case 3:
                one.text = rng.choice(values)
            case 4 if one.keys():
                del one.attrib[rng.choice(one.keys())]
            case _ if one.keys():
                one.set(rng.choice(one.keys()), rng.choice(values))
    return etree.tostring(root)


@pytest.mark.parametrize("damage", [damaged_bytes, damaged_tree])
@pytest.mark.parametrize("kind", SAMPLES)
def test_mutations(kind, damage):
    rng = random.Random(0)
    refused = 0
    for _ in range(300):
        file = damage(rng.choice(SAMPLES[kind]), rng)
        try:
            net = read_model(file, name="model.xml")
        except InputError as error:
            assert str(error).startswith("model.xml"), file
            refused += 1
            continue
        nodes = [*net.places, *(t.id for t in net.transitions)]
        used = {p for t in net.transitions for p in t.inputs + t.outputs}
        assert len(set(nodes)) == len(nodes), file
        assert used.union(net.initial, *net.finals) <= set(net.places), file
        assert net.initial and net.finals and pnml_of(net), file
    assert refused > 50


def nested(depth):
    inner = {f"sub{depth - 1}": nested(depth - 1)} if depth else {}
    return box(f"start{depth}>{next(iter(inner), 'a')}>end{depth}", **inner)


def doubling(levels):
    """A tree whose nodes are shared, so that it unfolds to 2 ** levels leaves."""
    nodes = "".join(f"<sequence id='n{n}'/>" for n in range(levels))
    edges = "".join(
        f"<parentsNode sourceId='n{n}' targetId='n{n + 1}'/>" * 2 for n in range(levels)
    )
    leaf = f"<manualTask id='n{levels}' name='a'/>"
    return f"<ptml><processTree root='n0'>{nodes}{leaf}{edges}</processTree></ptml>".encode()


@pytest.mark.parametrize(
    ("source", "gist"),
    [
        (b"", "is empty"),
        (b"case,activity\n1,a\n", "a table, not a model"),
        (b"<log><trace/></log>", r"an event log \(XES\), not a model"),
        (42, "Cannot read"),
        (TREE.replace(b"interleaved", b"milestone"), "<milestone> node"),
        (TREE.replace(b"root='n0'", b"root='x'"), "no node 'x'"),
        (TREE.replace(b"targetId='n2'", b"targetId='n0'"), "lies below itself"),
        (doubling(40), "limit of 20,000 nodes"),
        (bpmn("start>top>end", top=nested(200)), "limit of 50 sub-processes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(source, gist):
    with pytest.raises(InputError, match=gist):
        read_model(source)


def test_a_loop_keeps_its_exit_and_a_loose_task_is_named():
    file = ptml(("xorLoop", "a", "b", "c")).replace(
        b"<xorLoop", b"<manualTask id='x' name='x'/><xorLoop"
    )
    net = read_model(gzip.compress(file), name="tree.ptml.gz")
    assert (net.name, spelled(net, 4)) == ("tree", "abac ac")
    assert "not under the root: 'x'" in net.notices[0]


def test_a_flow_with_a_loose_end_is_named_by_its_activity():
    file = bpmn("start>a>end").replace(b" targetRef='end'", b"")
    with pytest.raises(InputError, match="flow at 'a' has a loose end"):
        read_model(file)


def test_automatic_tasks_with_a_name_of_their_own_give_a_notice():
    assert read_model(TREE).notices == ()
    named = read_model(TREE.replace(b"name='tau'", b"name='Send bill'"))
    assert named.notices == ("Automatic tasks are silent: 'Send bill'.",)
