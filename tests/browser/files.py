"""Small logs and models to upload."""

from xml.sax.saxutils import quoteattr

from patterngen.io.models.pnml.writing import pnml_of
from patterngen.net import Net, Transition


def xes(path, traces):
    def trace(activities):
        names = (f'<string key="concept:name" value={quoteattr(a)}/>' for a in activities)
        return "<trace>" + "".join(f"<event>{name}</event>" for name in names) + "</trace>"

    path.write_text(f"<log>{''.join(map(trace, traces))}</log>", encoding="utf-8")
    return path


def sequence(path, labels):
    """A net that does each of the labels once, in this order."""
    places = tuple(f"p{n}" for n in range(len(labels) + 1))
    steps = (
        Transition(f"t{n}", label, (places[n],), (places[n + 1],)) for n, label in enumerate(labels)
    )
    path.write_bytes(pnml_of(Net(places, tuple(steps), places[:1], (places[-1:],), path.stem)))
    return path
