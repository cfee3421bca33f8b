import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.models.read import pools_of, read_model
from tests.io.models.files import arc, field, finals, marked, named, page, pnml
from tests.io.models.language import language, spelled


def tool(content="", more="tool='WoPeD' version='1.0'"):
    return f"<toolspecific {more}>{content}</toolspecific>"


def prom5(name=None, stage="complete"):
    event = f"<logevent><name>{name}</name><type>{stage}</type></logevent>" if name else ""
    return named("t1\\nx") + tool(event, "tool='ProM' version='5.2'")


def line(*more, **inner):
    return pnml(page("I>a>P>b>O", **{"I": marked(), **inner}), *more)


def with_arc(content):
    """Two a's fill P, and the arc from there to b has this content."""
    return pnml(page("I>a>P b>O", I=marked(2)), arc("P", "b", content), finals({"O": 1}))


PROM = "tool='ProM' version='6.4'"
SUB_PROCESS = named("s") + tool("<subprocess>true</subprocess>")
HALF = named("x") + tool("<operator id='x' type='106'/>")

LANGUAGES = {
    "no markings": (pnml(page("I>a>P>b>O")), "ab"),
    "zero markings": (line(finals({"O": 0, "P": 0}), I=marked(0)), "ab"),
    "a place with no arcs is no source": (pnml(page("I>a>P>b>O Q")), "ab"),
    "several final markings": (line(finals({"P": 1}, {"O": 1})), "a ab"),
    "final marking in the place": (line(P=field("finalMarking", 1)), "a"),
    "listed end places": (line(tool(field("finalmarking", "P O"))), "a ab"),
    "several sinks": (pnml(page("I>a>P I>b>Q b>R>c>S")), "a bc"),
    "sources that are alternatives": (pnml(page("I>a>P>c>O J>b>P")), "ac bc"),
    "sources that need each other": (pnml(page("I>a>P>c>O J>b>Q>c")), "abc bac"),
    "transitions at both ends": (pnml(page("a>P>b")), "ab"),
    "a cycle ends where it began": (pnml(page("I>a>P>b>I", I=marked())), "- ab abab"),
    "a resource is given back": (
        line(page("R>c>R", R=marked())),
        "ab abc abcc acb acbc accb cab cabc cacb ccab",
    ),
    "only a resource is marked": (pnml(page("I>a>P>b>O R>a b>R", R=marked())), "ab"),
    "Yasper's emitter beside a resource": (
        pnml(page("e>I>a>P>b>O>c R>a b>R", R=marked(), e=tool(field("emitor", "true")), c="")),
        "ab",
    ),
    "many sinks filled without bound": (pnml(page("I>a>P>b>P>c>O b>Q")), "abbc abc ac"),
    "a transition with no arcs fires at any time": (
        pnml(page("I>a>O b")),
        "a ab abb abbb ba bab babb bba bbab bbba",
    ),
    "weight": (with_arc(field("inscription", " 2 ")), "aab"),
    "PIPE's weight": (with_arc("<inscription><value>Default,2,Red,0</value></inscription>"), "aab"),
    "PIPE's capacity": (
        pnml(page("I>a>P>b>O", I=marked(2), P="<capacity><value>1</value></capacity>")),
        "abab",
    ),
    "read arc": (
        pnml(page("I>a>P>b>O J>c>Q", I=marked(), J=marked()), arc("P", "c", field("type", "read"))),
        "acb",
    ),
    "PIPE's name": (line(a="<name><value>x</value></name>"), "xb"),
    "name on its own line": (line(a=named("\n  x\n")), "xb"),
    "no name": (line(a=""), "b"),
    "blank name": (line(a=named(" ")), "b"),
    "no names at all": (line(a="", b=""), "ab"),
    "ProM 6 silent": (line(a=named("a") + tool(more=f"{PROM} activity='a\\n$invisible$'")), "b"),
    "invisible only as a word": (
        line(a=named("a") + tool(more=f"{PROM} activity='invisible'")),
        "ab",
    ),
    "ProM 5 log events": (line(a=prom5("x"), b=prom5()), "x"),
    "stochastic silent": (
        line(a=named("a") + tool("<property key='invisible'>true</property>")),
        "b",
    ),
    "Yasper's choice": (pnml(page("I>x>P>a>O x>Q>b>O", x=field("type", "XOR"))), "a b"),
    "Yasper's store": (line(arc("S", "a"), S=field("type", "store")), "ab"),
    "WoPeD's join and split in one": (
        pnml(page("I>x1>CENTER_PLACE_x>x2>P>a>O CENTER_PLACE_x>x3>O", x1=HALF, x2=HALF, x3=HALF)),
        "x xa",
    ),
    "WoPeD's sub-process": (
        pnml(
            page("I>a>P>s>O", s=SUB_PROCESS), f"<page id='s'><net>{page('P>b>Q>c>O')}</net></page>"
        ),
        "abc",
    ),
    "WoPeD's empty sub-process": (
        pnml(page("I>a>P>s>O", s=SUB_PROCESS), f"<page id='s'><net>{page('P O')}</net></page>"),
        "as",
    ),
    "reference nodes across pages": (
        pnml(
            f"<page id='1'>{page('I>a>P b>O')}<referencePlace id='R' ref='P'/></page>",
            "<page id='2'><page id='3'><referencePlace id='S' ref='R'/>",
            f"<referenceTransition id='t' ref='b'/>{arc('S', 't')}</page></page>",
        ),
        "ab",
    ),
    "namespace": (line().replace(b"<pnml>", b"<pnml xmlns='http://www.pnml.org/x'>"), "ab"),
}


@pytest.mark.parametrize("case", LANGUAGES)
def test_language(case):
    file, expected = LANGUAGES[case]
    assert spelled(read_model(file), 4) == expected


def test_only_missing_markings_give_notices():
    assert read_model(line(finals({"O": 1}))).notices == ()
    start, end = read_model(pnml(page("I>a>O"))).notices
    assert "no initial marking" in start and "'I'" in start
    assert "no final marking" in end and "'O'" in end


def test_prom5_keeps_lifecycle_stages():
    net = read_model(line(a=prom5("Pay\\nfine", "start"), b=prom5("Pay\\nfine")))
    assert language(net) == {("Pay fine+start", "Pay fine")}


def test_places_go_by_their_names_where_those_tell_them_apart():
    net = read_model(line(I=marked() + named("x"), P=named("waiting"), O=named("x")))
    assert net.places == ("I", "waiting", "O")


@pytest.mark.parametrize(
    ("file", "gist"),
    [
        (with_arc(field("arctype", "reset")), "reset arc from 'P' to 'b'"),
        (with_arc(field("type", "Inhibitor")), "inhibitor arc"),
        (with_arc("<type value='inhibitor'/>"), "inhibitor arc"),
        (with_arc("").replace(b"id='P-b'", b"type='reset'"), "reset arc"),
        (with_arc(field("inscription", "x+1")), r"'x\+1', which is not a number"),
        (with_arc(field("inscription", "-1")), "not a number"),
        (with_arc(field("inscription", "1,5")), "not a number"),
        (with_arc(field("inscription", "Default,1,Red,1")), "second colour"),
        (with_arc("<hlinscription/>"), "coloured"),
        (line(I=marked(10**12)), "limit of 1,000 tokens"),
        (line(arc("P", "nowhere")), "no node 'nowhere'"),
        (line(arc("P", "O")), "must join a place and a transition"),
        (line("<place id='a'/>"), "Two nodes have the id 'a'"),
        (line(finals({"X": 1})), "names 'X', which is not a place"),
        (line("<referencePlace id='R' ref='R'/>", arc("R", "b")), "refers to itself"),
        (pnml(page("I>a>P>b>I")), "no initial marking and no source place"),
        (pnml(page("I")), "no transitions"),
        (pnml(), "no net"),
        (pnml(*(f"<place id='{n}'/>" for n in range(20_001))), "limit of 20,000 nodes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(file, gist):
    with pytest.raises(InputError, match=gist):
        read_model(file)


@pytest.mark.parametrize(
    ("xml", "kind"),
    [
        ("<inhibitorArc id='x' source='P' target='a'/>", "inhibitor"),
        ("<resetArc id='x' source='P' target='a'/>", "reset"),
        (arc("P", "a", tool("<inhibitor/>")), "inhibitor"),
        (arc("P", "a", field("reset", "true")), "reset"),
    ],
)
def test_a_special_arc_is_refused_however_it_is_written(xml, kind):
    with pytest.raises(InputError, match=f"{kind} arc from 'P' to 'a'"):
        read_model(line(xml))


def test_several_nets_need_a_choice():
    file = (
        f"<pnml><net id='x'>{page('I>a>O')}</net><net id='y'>{page('I>b>O')}</net></pnml>".encode()
    )
    assert pools_of(file) == ("x", "y")
    assert spelled(read_model(file, pool="y")) == "b"
    with pytest.raises(Ambiguous, match="more than one net"):
        read_model(file)
