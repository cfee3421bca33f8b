"""Why a model has an excess finding: a run that shows it, the transitions to blame, a real case.

The run is the finding's prefix, its heaviest step and the shortest way to the end. Following the
tokens through it tells which firings *caused* that step. Among those, the net's structure tells
which one went back, went past the missing activity, or split the two activities apart.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from operator import eq

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.moves import Move
from patterngen.log import Log, Trace, Variant
from patterngen.measure.results import ExcessEvidence, ExcessFinding, Score
from patterngen.net import Net, Transition
from patterngen.patterns.rules import Rule


def explain_excess(score: Score, finding: ExcessFinding) -> ExcessEvidence:
    """Can raise `GaveUp` on a net without an automaton."""
    net, step = score.net, finding.steps[0]
    start = finding.prefix if step is None else (*finding.prefix, step)
    run = Aligner(net).shortest_run(start, ends=step is None)
    visible = [k for k, transition in enumerate(run) if transition.label is not None]
    at = len(run) if step is None else visible[len(finding.prefix)]
    position = {k: number for number, k in enumerate(visible)}
    moves = tuple(
        Move("silent" if t.label is None else "sync", t.label, t.id, position.get(k))
        for k, t in enumerate(run)
    )
    return ExcessEvidence(
        moves=moves,
        position=len(finding.prefix),
        transitions=frozenset(t.id for t in _culprits(net, run, at, finding)),
        case=_nearest_case(score.patterns.log, finding),
    )


def _culprits(
    net: Net, run: Sequence[Transition], at: int, finding: ExcessFinding
) -> list[Transition]:
    """`run[at]` is the excess step; past the run's end, the end mark."""
    own = [t for t in net.transitions if t.label == finding.activity]
    if finding.kind == "unseen":
        return own
    causes, ways_back = _causes(net, run), _ways_back(net)
    leading = sorted(causes[at])
    if finding.kind == "skip":
        ahead = _leading_to(net, own, ways_back)
        # A way back is no way past: the activity may still come in the next round.
        onward = [run[k] for k in leading if run[k] not in ways_back]
        past = [t for t in onward if ahead.intersection(t.inputs) and ahead.isdisjoint(t.outputs)]
        past = [t for t in past if t.label != finding.activity]
        splits = [t for t in onward if len(t.outputs) > 1 and ahead.intersection(t.outputs)]
        return past[-1:] or splits[-1:] or [*own, *run[at : at + 1]]
    earlier = max(k for k in range(at) if run[k].label == finding.activity)
    if earlier in causes[at]:
        back = [run[k] for k in leading if earlier in causes[k] and run[k] in ways_back]
        return back or [run[earlier], run[at]]
    splits = [run[k] for k in leading if k in causes[earlier] and len(run[k].outputs) > 1]
    return splits[-1:] or [run[earlier], run[at]]


def _causes(net: Net, run: Sequence[Transition]) -> list[set[int]]:
    """Per firing, and last for the end: itself and the firings that its tokens came through."""
    tokens: dict[str, list[set[int]]] = defaultdict(list)
    for place in net.initial:
        tokens[place].append(set())
    causes = []
    for k, transition in enumerate(run):
        causes.append({k}.union(*(tokens[place].pop(0) for place in transition.inputs)))
        for place in transition.outputs:
            tokens[place].append(causes[k])
    return [*causes, set(range(len(run)))]


def _ways_back(net: Net) -> set[Transition]:
    """The transitions that close a cycle, in a depth-first walk from the start."""
    takers: dict[str, list[Transition]] = defaultdict(list)
    for transition in net.transitions:
        for place in transition.inputs:
            takers[place].append(transition)
    found, seen = set(), set()
    path: dict[str | None, list[tuple[Transition | None, str]]]
    path = {None: [(None, place) for place in net.initial]}
    while path:
        if not (pending := path[next(reversed(path))]):
            path.popitem()
            continue
        by, place = pending.pop()
        if place in path and by is not None:
            found.add(by)
        elif place not in seen:
            seen.add(place)
            path[place] = [(t, output) for t in takers[place] for output in t.outputs]
    return found


def _leading_to(net: Net, goals: Iterable[Transition], ways_back: set[Transition]) -> set[str]:
    """The places from which arcs lead to one of the goals, without going back."""
    places = {place for goal in goals for place in goal.inputs}
    onward = [t for t in net.transitions if t not in ways_back]
    while more := {p for t in onward if places.intersection(t.outputs) for p in t.inputs} - places:
        places |= more
    return places


def _nearest_case(log: Log, finding: ExcessFinding) -> Variant:
    """One that keeps the rule and has its activities; of those, the one that starts most alike."""
    wanted = {finding.activity, finding.steps[0], finding.rule and finding.rule.x} - {None}

    def likeness(variant: Variant) -> tuple[bool, int, int]:
        trace = variant.activities
        alike = sum(takewhile(bool, map(eq, trace, finding.prefix)))
        return _keeps(trace, finding.rule), len(wanted.intersection(trace)), alike

    return max(log.variants, key=likeness)


def _keeps(trace: Trace, rule: Rule | None) -> bool:
    if rule is None or (rule.x is not None and rule.x not in trace):
        return True
    places = [k for k, activity in enumerate((*trace, None)) if activity == rule.x]
    return {
        "needs": rule.y in trace[: places[0]],
        "barred": rule.y not in trace[: places[-1]],
        "owes": rule.y in trace[places[-1] :],
        "brings": rule.y in trace,
    }[rule.kind]
