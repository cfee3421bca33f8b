"""Scored results for the views' tests."""

from dataclasses import replace
from functools import cache

from lxml import html

from patterngen.log import Log, Variant
from patterngen.measure import score, summarise
from patterngen.measure.results import Result
from patterngen.net import Net, Transition, net_of
from patterngen.paper.examples import RUNNING_LOG, RUNNING_NET
from patterngen.patterns import find_patterns
from patterngen.settings import Settings

AWKWARD = ("<b>x</b>", "*a* $5 $x$", "a\\", ":red[r]", "=1+1", "10", 'q"&amp;', "%{x}")

SEQUENCE = "A: i>p; B: p>q; C: q>o"
PARALLEL = "A: i>p q; B: p>r; C: q>s; -: r s>o"
FLOWER = "-: i>p; A: p>p; B: p>p; C: p>p; -: p>o"

ORDERLY = "abcd " * 60 + "acbd " * 30 + "aed " * 10
TIGHT = "a: i>p; -: p>q r; b: q>s; c: r>t; -: s t>u; e: p>u; d: u>o"
LOOSE = f"{TIGHT}; -: s>q; -: r>t; f: u>u"
STRAYS = "ABCD " * 60 + "ACBD " * 2 + "EFG " * 3 + "EGF " * 3
"""B with C is thin and heavy, F with G solid and light."""
IN_LINE = "A: i>p; B: p>q; C: q>r; D: r>o; E: i>e; F: e>f; G: f>o"


def scored(log, *nets, **settings):
    settings = Settings(**settings)
    patterns = find_patterns(log, settings)
    models = tuple(summarise(score(patterns, net), settings.matching) for net in nets)
    return Result(log, settings, patterns, models)


def result_of(words, **nets):
    """`words` are traces of one-letter activities, with spaces between them."""
    counts = {word: words.split().count(word) for word in words.split()}
    log = Log(tuple(Variant(tuple(w), n, (f"case {w}",)) for w, n in counts.items()))
    return scored(log, *(net_of(text, name) for name, text in nets.items()))


def model_of(words, net):
    return result_of(words, M=net).models[0]


def estimated(model, low, high, coverage=1.0):
    return replace(model, exact=False, interval=(low, high), coverage=coverage)


@cache
def running():
    return scored(RUNNING_LOG, RUNNING_NET)


@cache
def awkward():
    """Every awkward name repeats and is concurrent with another; each is a model's name too."""
    pairs = list(zip(AWKWARD[::2], AWKWARD[1::2], strict=True))
    traces = [(a, a) for a in AWKWARD] + pairs + [pair[::-1] for pair in pairs]
    log = Log(tuple(Variant(trace, 1, trace[:1]) for trace in traces), name=AWKWARD[0])
    nets = []
    for number, name in enumerate(AWKWARD):
        labels = AWKWARD[: len(AWKWARD) - number]
        steps = [Transition(f"<t{n}>", a, ("i",), ("o",)) for n, a in enumerate(labels)]
        nets.append(Net(("i", "o"), tuple(steps), ("i",), (("o",),), name))
    return scored(log, *nets)


def with_class(root, name):
    return root.xpath(f".//*[contains(concat(' ', @class, ' '), ' {name} ')]")


def page_of(markup):
    """Parsed HTML without its style sheets."""
    root = html.fromstring(markup)
    for style in root.findall(".//style"):
        style.drop_tree()
    return root
