"""From a finding to the edits worth trying for it."""

from collections import defaultdict
from collections.abc import Iterator

from patterngen import measure
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.progress import Progress
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.edit import Edit
from patterngen.repair.edits.links import Walker, linked_edits
from patterngen.repair.edits.loops import block_loops, place_loops
from patterngen.repair.edits.parallel import parallel_edits
from patterngen.repair.edits.steps import added_steps, missing_orders, optional_steps
from patterngen.repair.edits.witness_runs import Run
from patterngen.repair.idea import burden_of
from patterngen.repair.screening import Probe, probe_of
from patterngen.settings import Matching

_PATTERNS_PROBED = 12
_ORDERS_PROBED = 3
_RUNS_EDITED = 8
_LONGEST_TRACE = 50_000


def probes_for(
    model: ModelResult, finding: Finding, matching: Matching, progress: Progress
) -> list[Probe]:
    """The failing witnesses of patterns drawn by their loss, largest share first."""
    score, indices = model.score, finding.patterns
    losses = score.patterns.weights[indices] * (1 - score.fulfilments[matching][indices])
    marks = [(k + 0.5) * losses.sum() / _PATTERNS_PROBED for k in range(_PATTERNS_PROBED)]
    drawn = indices[losses.cumsum().searchsorted(marks)].tolist()
    probes = []
    for index in dict.fromkeys(drawn):
        progress("Aligning the finding's patterns", None)
        if len(score.patterns[index].trace) <= _LONGEST_TRACE:
            evidence = measure.explain(score, index, _ORDERS_PROBED)
            runs = [
                Run(score.net, evidence.pattern, w) for w in evidence.witnesses if w.fulfilment < 1
            ]
            share = drawn.count(index) / max(len(runs), 1)
            probes += [probe_of(run, share, score.patterns.log) for run in runs]
    return sorted(probes, key=lambda probe: -probe.loss)


def candidates(
    probes: list[Probe], blocks: Blocks, walker: Walker, progress: Progress
) -> list[Edit]:
    """Distinct edits. Those that many witnesses suggest, and small ones, come first."""
    alike: dict[object, list[Probe]] = defaultdict(list)
    for probe in probes:
        alike[tuple(probe.run.misses), tuple(probe.run.matched)].append(probe)
    groups = sorted(alike.values(), key=lambda group: -sum(probe.loss for probe in group))
    edits: dict[Net, Edit] = {}
    votes: dict[Net, float] = defaultdict(float)
    for group in groups[:_RUNS_EDITED]:
        own: dict[Net, Edit] = {}
        for edit in _edits(group[0].run, blocks, walker):
            progress("Building edits", None)
            own.setdefault(edit.net, edit)
        for net, edit in own.items():
            edits.setdefault(net, edit)
            votes[net] += sum(probe.loss for probe in group)
    edits.pop(blocks.original, None)
    return sorted(
        edits.values(),
        key=lambda e: (-round(votes[e.net], 9), burden_of(blocks.original, e.net, e.activities)),
    )


def _edits(run: Run, blocks: Blocks, walker: Walker) -> Iterator[Edit]:
    """Where two give the same net, the first one's words are kept."""
    if run.pattern.kind == "concurrent":
        yield from parallel_edits(run, blocks)
        yield from missing_orders(run)
        yield from added_steps(run)
    elif len(run.pattern.activities) == 1:
        yield from block_loops(run, blocks)
    yield from optional_steps(run)
    yield from linked_edits(run, walker, blocks)
    if run.pattern.kind == "repetitive":
        yield from block_loops(run, blocks)
        yield from added_steps(run)
    yield from place_loops(run)
