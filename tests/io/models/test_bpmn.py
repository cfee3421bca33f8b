import pytest

from patterngen.errors import Ambiguous, InputError
from patterngen.io.models.read import pools_of, read_model
from tests.io.models.files import boundary, box, bpmn, contents, definitions
from tests.io.models.language import spelled


def task(marker="", tag="task", more=""):
    return f"<{tag} id='{{id}}' name='{{id}}' {more}>{marker}</{tag}>"


def event(tag, trigger, more=""):
    return f"<{tag} id='{{id}}' name='{{id}}'><{trigger}EventDefinition {more}/></{tag}>"


def loop(more=""):
    return f"<standardLoopCharacteristics {more}/>"


def instances(count):
    number = f"<loopCardinality>{count}</loopCardinality>"
    return f"<multiInstanceLoopCharacteristics>{number}</multiInstanceLoopCharacteristics>"


def conditional(file, *targets):
    """The file with a condition on each flow into one of the targets."""
    for target in targets:
        end = f"targetRef='{target}'"
        file = file.replace(
            f"{end}/>".encode(), f"{end}><conditionExpression/></sequenceFlow>".encode()
        )
    return file


LINE = "start>a>b>end"
FORK = "start>a>b>end1 a>c>end2"
BOXED = "start>sub>z>end"
BOTH = "start1>and>a>end1 and>b>end2"
KEEPS_GOING = "cancelActivity='false'"

LANGUAGES = {
    "loop marker": (bpmn(LINE, a=task(loop())), "aaab aab ab"),
    "loop tested before": (bpmn(LINE, a=task(loop("testBefore='true'"))), "aaab aab ab b"),
    "loop maximum": (bpmn(LINE, a=task(loop("loopMaximum='2'"))), "aab ab"),
    "loop maximum of 0 means none": (bpmn(LINE, a=task(loop("loopMaximum='0'"))), "aaab aab ab"),
    "at most one round": (bpmn(LINE, a=task(loop("testBefore='1' loopMaximum='1'"))), "ab b"),
    "three instances": (bpmn(LINE, a=task(instances(3))), "aaab"),
    "any number of instances": (bpmn(LINE, a=task(instances("${n}"))), "aaab aab ab"),
    "loop before an implicit split": (bpmn(FORK, a=task(loop())), "aabc aacb abc acb"),
    "implicit split and two ends": (bpmn(FORK), "abc acb"),
    "implicit join runs once per token": (bpmn("start>and>a>c>end and>b>c"), "abcc acbc bacc bcac"),
    "conditional flows": (conditional(bpmn(FORK), "b", "c"), "ab abc ac acb"),
    "one conditional flow": (conditional(bpmn(FORK), "b"), "abc ac acb"),
    "default flow of a task": (bpmn(FORK, a=task(more="default='a-c-3'")), "ab ac"),
    "default flow of an inclusive split": (
        bpmn(
            "start>or1>a>or2>end or1>b>or2 or1>c>or2",
            or1="<inclusiveGateway id='or1' default='or1-c-6'/>",
        ),
        "a ab b ba c",
    ),
    "inclusive join waits for a token that may turn away": (
        bpmn("start>and>a>or>c>end1 and>b>xor>or xor>d>end2"),
        "abc abcd abdc bac bacd badc bdac",
    ),
    "a task gives its tokens at once": (
        bpmn("start>a>b>or>z>kill a>c>b c>d>or"),
        "abcz abz abzc",
    ),
    "two tokens in one inclusive block may join as one": (
        bpmn("start>and>xor>or1>a>or2>c>end and>xor or1>b>or2"),
        "aacc abc abcc acac acbc bac bacc bbcc bcac bcbc",
    ),
    "event-based gateway": (
        bpmn(
            "start>g>m>a>end g>n>b>end",
            g="<eventBasedGateway id='g'/>",
            m=event("intermediateCatchEvent", "message"),
            n=event("intermediateCatchEvent", "timer"),
        ),
        "a b",
    ),
    "start events are alternatives": (bpmn("start1>a>c>end start2>b>c"), "ac bc"),
    "no start or end events": (bpmn("a>b c>d"), "abcd acbd acdb cabd cadb cdab"),
    "links": (
        bpmn(
            "start>a>go arrive>b>end",
            go=event("intermediateThrowEvent", "link", "name='page 2'"),
            arrive=event("intermediateCatchEvent", "link", "name='page 2'"),
        ),
        "ab",
    ),
    "terminate": (bpmn("start>and>a>kill and>b>c>end"), "a ab abc ba bac bca"),
    "sub-process waits for all its ends": (bpmn(BOXED, sub=box(BOTH)), "abz baz"),
    "looping sub-process": (bpmn(BOXED, sub=box("start1>a>end1", loop())), "aaaz aaz az"),
    "sub-process with no flows": (bpmn(BOXED, sub=box("a b")), "abz baz"),
    "collapsed sub-process": (bpmn(LINE, a=task(tag="subProcess")), "ab"),
    "sub-process with only events": (
        bpmn(LINE, a=task(contents("start1>end1"), "subProcess")),
        "ab",
    ),
    "ad-hoc sub-process": (
        bpmn("start>s>y>z>end", s=task(contents("a b"), "adHocSubProcess")),
        "aayz abyz ayz bayz bbyz byz yz",
    ),
    "terminate ends only its sub-process": (
        bpmn(BOXED, sub=box("start1>and>a>kill and>b>end1")),
        "abz az baz",
    ),
    "interrupted task": (bpmn(f"{LINE} on>c>end", on=boundary("a")), "ab c"),
    "interrupted counted loop": (
        bpmn(f"{LINE} on>c>end", a=task(instances(2)), on=boundary("a")),
        "aab ac c",
    ),
    "task that goes on": (
        bpmn(f"{LINE} on>c>end", on=boundary("a", more=KEEPS_GOING)),
        "ab abc acb cab",
    ),
    "errors go to the event of their code": (
        bpmn(
            f"{BOXED} on1>x>end on2>y>end",
            sub=box(
                "start1>xor>a>e1 xor>b>e2 xor>c>end1",
                e1=event("endEvent", "error", "errorRef='late'"),
                e2=event("endEvent", "error", "errorRef='lost'"),
            ),
            on1=boundary("sub", "error"),
            on2=boundary("sub", "error", reference="errorRef='lost'"),
        ),
        "ax by cz",
    ),
    "escalation that does not interrupt": (
        bpmn(
            f"{BOXED} on>x>end",
            sub=box("start1>a>up>end1", up=event("intermediateThrowEvent", "escalation")),
            on=boundary("sub", "escalation", KEEPS_GOING),
        ),
        "axz azx",
    ),
}


@pytest.mark.parametrize("case", LANGUAGES)
def test_language(case):
    file, expected = LANGUAGES[case]
    assert spelled(read_model(file), 4) == expected


@pytest.mark.parametrize(
    "tag",
    [
        "task",
        "userTask",
        "serviceTask",
        "scriptTask",
        "manualTask",
        "sendTask",
        "receiveTask",
        "callActivity",
    ],
)
def test_every_kind_of_task_is_an_activity(tag):
    assert spelled(read_model(bpmn(LINE, a=task(tag=tag)))) == "ab"


@pytest.mark.parametrize(
    ("file", "gist"),
    [
        (bpmn(f"{LINE} or9"), "no sequence flow touches them: 'or9'"),
        (bpmn(f"{LINE} x"), "no sequence flow touches them: 'x'"),
        (bpmn(f"{LINE} xor>x>b"), "no path leads to them from a start: 'xor', 'x'"),
        (bpmn(LINE, s=task(contents("x"), "subProcess", "triggeredByEvent='true'")), "event sub"),
        (bpmn(LINE, on=boundary("a", "compensate")), "compensation are not supported: 'on'"),
        (bpmn("start>a>x>b>end", x="<task id='x' name=' '/>"), "without a name are silent: 'x'"),
        (bpmn("start>a>g>b>end", g="<complexGateway id='g'/>"), "Complex gateways"),
        (bpmn("start>a>m>b>end", m=event("intermediateCatchEvent", "timer")), "silent: 'm'"),
    ],
)
def test_what_is_left_out_or_assumed_is_named(file, gist):
    net = read_model(file)
    assert spelled(net) == "ab"
    assert [gist in notice for notice in net.notices] == [True]


@pytest.mark.parametrize(
    ("file", "gist"),
    [
        (
            bpmn(LINE, a="<choreographyThing id='a'/>"),
            "<choreographyThing>, which is not supported",
        ),
        (bpmn(LINE, a="<task id='c'/>"), "touches 'a', and that is no node"),
        (bpmn(LINE, x="<task id='a'/>"), "Two nodes have the id 'a'"),
        (bpmn("start a b end"), "No sequence flow connects"),
        (bpmn("a>b>a"), "no start event"),
        (bpmn("start>a>end>b"), "leaves an end event"),
        (bpmn("start>a>go", go=event("intermediateThrowEvent", "link")), "The link 'go'"),
        (bpmn(f"{LINE} on>b", on=boundary("nothing")), "'on' is not attached"),
        (definitions("<choreography id='c'/>"), "choreography"),
        (definitions("<process id='p'/>"), "no pool with activities"),
    ],
)
def test_refusals_name_their_cause(file, gist):
    with pytest.raises(InputError, match=f"^order.bpmn: .*{gist}"):
        read_model(file, name="order.bpmn")


def test_pools_need_a_choice():
    file = definitions(
        "<collaboration><participant name='Shop' processRef='p'/><participant name='Bank'/>"
        "<participant name='Buyer' processRef='q'/><messageFlow sourceRef='a' targetRef='c'/>"
        f"</collaboration><process id='p'>{contents(LINE)}</process>"
        f"<process id='q'>{contents('start1>c>end1')}</process><process id='empty'/>"
    )
    assert pools_of(file) == ("Shop", "Buyer")
    for pool in (None, "Bank"):
        with pytest.raises(Ambiguous, match="'Shop', 'Buyer' with --pool") as caught:
            read_model(file, pool=pool)
        assert (caught.value.option, caught.value.choices) == ("pool", ("Shop", "Buyer"))
    buyer = read_model(file, pool="buyer")
    assert spelled(buyer) == "c"
    assert "Message flows" in buyer.notices[0]


def test_a_called_process_is_no_pool():
    caller = contents(LINE, a=task(tag="callActivity", more="calledElement='q'"))
    file = definitions(
        f"<process id='p'>{caller}</process><process id='q'>{contents('x')}</process>"
    )
    assert pools_of(file) == ()
    assert spelled(read_model(file)) == "ab"
    assert "without the process they call: 'a'" in read_model(file).notices[0]


def test_a_sub_process_that_overlaps_itself_is_called_approximate():
    net = read_model(bpmn("start>and1>sub>end and1>sub", sub=box(BOTH)))
    assert spelled(net) == "abab abba baab baba"
    assert "approximated" in net.notices[0]


def test_gateways_and_events_leave_no_needless_silent_steps():
    net = read_model(bpmn("start>a>and1>b>and2>f>xor1>d>xor2>end and1>c>and2 xor1>e>xor2"))
    assert (len(net.places), len(net.transitions), net.silent) == (7, 6, 0)


@pytest.mark.parametrize(("split", "join"), [("and1", "and2"), ("or1", "or2"), ("and", "or")])
def test_a_wide_block_stays_small_and_exact(split, join):
    branches = " ".join(f"{split}>a{n}>{join}" for n in range(30))
    net = read_model(bpmn(BOXED, sub=box(f"start1>{split} {branches} {join}>end1")))
    assert len(net.transitions) <= 4 * 30
    assert (net.initial, net.notices) == (("source",), ())


def test_tokens_that_pile_up_before_an_inclusive_join_give_a_notice():
    net = read_model(bpmn("start>xor1>a>xor2>xor1 a>b>or>c>end xor2>or"))
    assert "may only approximate" in net.notices[0]
    assert spelled(net, 3) == "abc"
