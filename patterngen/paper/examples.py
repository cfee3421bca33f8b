"""The paper's small logs and nets.

The nine nets are those of van Dongen, Carmona and Chatain's anti-alignment data set, rebuilt from
the paper's descriptions. They have the sizes that its table of models gives.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations

from patterngen.log import Log, log_of
from patterngen.net import Net, net_of

LETTERS = "ABCDEFGHI"


def _log(name: str, counts: Mapping[str, int]) -> Log:
    return log_of({tuple(word): count for word, count in counts.items()}, name)


def _branches(name: str, words: Iterable[Sequence[str]]) -> Net:
    """A net with one separate branch per word."""
    steps = []
    for branch, word in enumerate(words):
        places = ["i", *(f"p{branch}_{n}" for n in range(1, len(word))), "o"]
        steps += [f"{x}: {places[n]} > {places[n + 1]}" for n, x in enumerate(word)]
    return net_of("; ".join(steps), name)


def _all_parallel() -> Net:
    steps = "; ".join(f"{x}: p{x} > q{x}" for x in LETTERS)
    before, after = (" ".join(side + x for x in LETTERS) for side in "pq")
    return net_of(f"-: i > {before}; {steps}; -: {after} > o", "All parallel")


def _round_robin() -> Net:
    """Start at any letter, go round the alphabet, and stop just before that letter."""
    steps = (
        f"{x}: i > p{x} s{x}; {x}: p{w} > p{x}; -: p{w} s{x} > o"
        for w, x in zip(LETTERS[-1] + LETTERS[:-1], LETTERS, strict=True)
    )
    return net_of("; ".join(steps), "Round robin")


RUNNING_LOG = _log(
    "Running example",
    {
        "XABC": 1000,
        "XACB": 1000,
        "ABC": 200,
        "BAC": 200,
        "CAB": 200,
        "XXXXAAAABC": 1000,
        "XXAXXAXBC": 500,
        "XAXAXACB": 200,
        "XAXAXAXAXACB": 200,
    },
)
RUNNING_NET = net_of(
    "-: i>x; X: x>x; -: x>a; A: a>a; -: a>b c; B: b>b2; C: c>c2; -: b2 c2>o", "Running example"
)

ORIGINAL_LOG = _log(
    "AA original", {"ABDEI": 1207, "ACDGHFI": 145, "ACGDHFI": 56, "ACHDFI": 23, "ACDHFI": 28}
)
CONCURRENT_LOG = _log("AA concurrent", {f"AC{''.join(o)}I": 50 for o in permutations("DFGH")})

GENERATING = net_of(
    "A: i>p; B: p>d b; C: p>d g; D: d>e; E: e b>z; G: g>h; -: g>h; H: h>f; F: e f>z; I: z>o",
    "Generating",
)
SINGLE_TRACE = _branches("Single trace", ["ABDEI"])
FLOWER = net_of("; ".join(["-: i>p", *(f"{x}: p>p" for x in LETTERS), "-: p>o"]), "Flower")
DISTINCT_TRACES = _branches("Distinct traces", (v.activities for v in ORIGINAL_LOG.variants))
GH_PARALLEL = net_of(
    "A: i>p; B: p>d b; C: p>d g h; D: d>e; E: e b>z; G: g>g2; -: g>g2; H: h>f; -: h>f;"
    "F: e g2 f>z; I: z>o",
    "G,H parallel",
)
GH_SELF_LOOPS = net_of(
    "A: i>p; B: p>d b; C: p>d g; D: d>e; E: e b>z; G: g>g; H: g>g; F: e g>z; I: z>o",
    "G,H self loops",
)
D_SELF_LOOP = net_of(
    "A: i>p; B: p>d b; C: p>d g; D: d>d; E: d b>z; G: g>h; -: g>h; H: h>f; F: d f>z; I: z>o",
    "D self loop",
)
ALL_PARALLEL = _all_parallel()
ROUND_ROBIN = _round_robin()

NINE_NETS = (
    GENERATING,
    SINGLE_TRACE,
    FLOWER,
    DISTINCT_TRACES,
    GH_PARALLEL,
    GH_SELF_LOOPS,
    D_SELF_LOOP,
    ALL_PARALLEL,
    ROUND_ROBIN,
)
