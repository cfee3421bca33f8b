"""Small model files, from a short notation."""

import re
from itertools import count, pairwise

_TAGS = {
    "start": "<startEvent id='{id}'/>",
    "end": "<endEvent id='{id}'/>",
    "kill": "<endEvent id='{id}'><terminateEventDefinition/></endEvent>",
    "fail": "<endEvent id='{id}'><errorEventDefinition/></endEvent>",
    "xor": "<exclusiveGateway id='{id}'/>",
    "and": "<parallelGateway id='{id}'/>",
    "or": "<inclusiveGateway id='{id}'/>",
}


def kind(node):
    return re.match("[a-zA-Z]*", node)[0]


def flows_of(paths):
    return [pair for path in paths.split() for pair in pairwise(path.split(">"))]


def contents(paths, **special):
    """Nodes and flows from `start>a>xor1 xor1>b ...`. A node's letters give its kind, or its label.

    `special` gives a node's XML, with `{id}` for its id.
    """
    nodes = dict.fromkeys([*paths.replace(">", " ").split(), *special])
    xml = [
        (special.get(n) or _TAGS.get(kind(n), "<task id='{id}' name='" + kind(n) + "'/>")).replace(
            "{id}", n
        )
        for n in nodes
    ]
    for number, (source, target) in enumerate(flows_of(paths)):
        ends = f"sourceRef='{source}' targetRef='{target}'"
        xml.append(f"<sequenceFlow id='{source}-{target}-{number}' {ends}/>")
    return "".join(xml)


def definitions(xml):
    namespace = "http://www.omg.org/spec/BPMN/20100524/MODEL"
    return f"<definitions xmlns='{namespace}'>{xml}</definitions>".encode()


def bpmn(paths, **special):
    return definitions(f"<process id='process'>{contents(paths, **special)}</process>")


def box(paths, marker="", **special):
    return "<subProcess id='{id}'>" + marker + contents(paths, **special) + "</subProcess>"


def boundary(host, trigger="timer", more="", reference=""):
    inner = f"<{trigger}EventDefinition {reference}/>"
    return f"<boundaryEvent id='{{id}}' attachedToRef='{host}' {more}>{inner}</boundaryEvent>"


def page(paths, **inner):
    """PNML nodes and arcs from `I>a>P>b>O`. Capitals are places; `inner` gives a node's content."""
    xml = []
    for node in dict.fromkeys([*paths.replace(">", " ").split(), *inner]):
        if node[0].isupper():
            xml.append(f"<place id='{node}'>{inner.get(node, '')}</place>")
        else:
            content = inner.get(node, named(kind(node)))
            xml.append(f"<transition id='{node}'>{content}</transition>")
    return "".join(xml + [arc(source, target) for source, target in flows_of(paths)])


def arc(source, target, content=""):
    return f"<arc id='{source}-{target}' source='{source}' target='{target}'>{content}</arc>"


def field(tag, text):
    return f"<{tag}><text>{text}</text></{tag}>"


def named(text):
    return field("name", text)


def marked(tokens=1):
    return field("initialMarking", tokens)


def finals(*markings):
    def places(marking):
        return "".join(f"<place idref='{p}'><text>{n}</text></place>" for p, n in marking.items())

    listed = "".join(f"<marking>{places(marking)}</marking>" for marking in markings)
    return f"<finalmarkings>{listed}</finalmarkings>"


def pnml(*parts):
    return f"<pnml><net id='net'>{''.join(parts)}</net></pnml>".encode()


def ptml(tree):
    """PTML as ProM writes it: a loop has a body, one way back and an exit."""
    numbers, nodes, edges = count(), [], []

    def add(node):
        key = f"n{next(numbers)}"
        if not isinstance(node, tuple):
            tag = "automaticTask" if node is None else "manualTask"
            nodes.append(f"<{tag} id='{key}' name='{node or 'tau'}'/>")
            return key
        tag, *below = ("xorLoop", node[1], ("xor", *node[2:]), None) if node[0] == "loop" else node
        nodes.append(f"<{tag} id='{key}' name=''/>")
        for child in map(add, below):
            edges.append(f"<parentsNode id='to-{child}' sourceId='{key}' targetId='{child}'/>")
        return key

    root = add(tree)
    body = "".join(nodes + edges)
    return f"<ptml><processTree id='t' name='t' root='{root}'>{body}</processTree></ptml>".encode()
