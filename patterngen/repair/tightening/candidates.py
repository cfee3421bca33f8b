"""From a model's excess findings to the edits worth trying, the most promising first."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.progress import Progress, no_progress
from patterngen.repair.edits.edit import Edit
from patterngen.repair.idea import reach_of, tightening_merit
from patterngen.repair.structure.building import net_with
from patterngen.repair.structure.parsing import Structure, structure_of
from patterngen.repair.structure.tree import Path, Tree, paths
from patterngen.repair.tightening.cuts import cuts_for, removed_activity
from patterngen.repair.tightening.loops import removed_ways_back, single_passes
from patterngen.repair.tightening.moves import moved_steps
from patterngen.repair.tightening.orders import ordered_branches
from patterngen.repair.tightening.replay import Replay, Tally
from patterngen.repair.tightening.rewrite import Rewrite
from patterngen.repair.tightening.sample import Sample
from patterngen.repair.tightening.skips import optional_together, removed_skips

_STEPS_MOVED = 4
"""Of a finding's steps."""
_OFFER_WORTH = 0.1
"""What ruling out a step that breaks no rule is worth, against one that does."""
_CUT_COST = 0.005
"""The fitness that a cut is taken to cost, since nothing guesses it."""

_SITES_REVISITED = 12

_Family = Callable[[Path, Replay], Iterator[Rewrite]]
_FAMILIES: tuple[_Family, ...] = (
    removed_skips,
    removed_ways_back,
    ordered_branches,
    optional_together,
    moved_steps,
    single_passes,
)
"""Each gives its edits at one node of a tree. The plainer ones come first."""

Hopes = dict[Hashable, float]
"""Per site, which is a family at a node: the most that its edits promised when last looked at."""


class Candidate(NamedTuple):
    """A tightening edit whose net is not built yet."""

    description: str
    activities: tuple[str, ...]
    gain: float
    """The excess that it is guessed to remove."""
    cost: float
    """The fitness and generalization that it is guessed to lose, together."""
    build: Callable[[], Edit]

    @property
    def hope(self) -> float:
        return tightening_merit(self.gain, reach_of(self.activities), self.cost)


def tightening_candidates(
    model: ModelResult,
    findings: Sequence[ExcessFinding] | None = None,
    progress: Progress = no_progress,
    hopes: Hopes | None = None,
) -> list[Candidate]:
    """For the activities of these findings; by default, for the whole net.

    A search that edits a net again and again passes the same `hopes` each time. Of the sites that
    it has seen, only the most hopeful are then looked at again.
    """
    score, hopes = model.score, {} if hopes is None else hopes
    structure, sample = structure_of(score.net), Sample(score.patterns, score.net.labels)
    replay = Replay(sample, whole=structure.whole)
    about = set(score.net.labels) if findings is None else activities_of(*findings)
    tallies = {tree: replay.tally(tree) for tree in structure.trees}
    seen = set(tallies.items())  # Equal tallies are nearly always the same runs.
    found = []
    for site, family, path in _sites(structure, about, hopes):
        progress("Building edits", None)
        tree, hopes[site] = path[0], 0
        for rewrite in family(path, replay):
            if (tree, after := replay.tally(rewrite.tree)) not in seen:
                seen.add((tree, after))
                guess = _change(tallies[tree], after, sample)
                build = partial(_built, structure, tree, rewrite)
                found.append(Candidate(rewrite.description, rewrite.activities, *guess, build))
                hopes[site] = max(hopes[site], found[-1].hope)
    for finding in model.excess_findings if findings is None else findings:
        progress("Building edits", None)
        if finding.kind == "unseen":
            found += [_ready(e, finding, 0) for e in removed_activity(score.net, finding.activity)]
        elif not structure.whole:
            found += [_ready(edit, finding, _CUT_COST) for edit in cuts_for(score, finding)]
    distinct: dict[str, Candidate] = {}
    for candidate in sorted(found, key=lambda candidate: -candidate.hope):
        if candidate.gain > 0:
            distinct.setdefault(candidate.description, candidate)
    return list(distinct.values())


def activities_of(*findings: ExcessFinding) -> set[str]:
    """Those at which an edit for the findings may start."""
    named = ((f.activity, f.rule and f.rule.x, *f.steps[:_STEPS_MOVED]) for f in findings)
    return {activity for group in named for activity in group if activity is not None}


def _sites(
    structure: Structure, about: set[str], hopes: Hopes
) -> list[tuple[Hashable, _Family, Path]]:
    everywhere = (path for tree in structure.trees for path in paths(tree))
    near = [path for path in everywhere if not about.isdisjoint(path[-1].activities)]
    sites = [
        ((family, path[-1].operator, frozenset(path[-1].activities)), family, path)
        for family in _FAMILIES
        for path in near
    ]
    known = sorted((hopes[site] for site, _, _ in sites if hopes.get(site, 0) > 0), reverse=True)
    least = min(known[:_SITES_REVISITED], default=inf)
    return [entry for entry in sites if hopes.get(entry[0], inf) >= least]


def _change(before: Tally, after: Tally, sample: Sample) -> tuple[float, float]:
    """A part of a net is set against the whole, which offers at least one step per prefix."""
    old, new = (max(tally.offers, sample.size) for tally in (before, after))
    gain = before.excess / old - after.excess / new
    fewer = (before.offers - after.offers) / old
    cost = max(after.misses - before.misses, 0) / sample.size
    return gain + _OFFER_WORTH * fewer if fewer > 0 else 0, cost


def _built(structure: Structure, old: Tree, rewrite: Rewrite) -> Edit:
    kind, description, activities, new = rewrite
    return Edit(kind, description, activities, net_with(structure, old, new))


def _ready(edit: Edit, finding: ExcessFinding, cost: float) -> Candidate:
    return Candidate(edit.description, edit.activities, finding.loss, cost, lambda: edit)
