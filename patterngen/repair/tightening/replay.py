"""A guess at a tree's excess and misfit, in a fraction of a millisecond.

All prefixes of a sample are replayed at once, as bit sets. A step is offered after the steps that
can come directly before it, passing over the events of parallel branches. An event that is not
offered is a miss, and the replay goes on from it, so misses come near an alignment's cost. It
also misses where one round of a parallel block directly follows another. The guess only decides
which edits are scored.
"""

from typing import NamedTuple

from patterngen.repair.structure.tree import Tree
from patterngen.repair.tightening.sample import Sample


class Tally(NamedTuple):
    offers: int
    excess: int
    """The offers that break a rule."""
    misses: int


_Walked = tuple[int, int, int, int]
"""The prefixes after which a node may be left, and its tally."""


class Replay:
    def __init__(self, sample: Sample, *, whole: bool) -> None:
        """`whole` says that the trees stand for a whole net, and not for a part of one."""
        self.sample, self._whole = sample, whole
        self._known: dict[Tree, list[tuple[int, int, _Walked]]] = {}

    def tally(self, tree: Tree) -> Tally:
        sample, own = self.sample, self.sample.after(tree)
        stops = own | sample.starts
        entering = sample.since(sample.starts, stops) & (sample.all if self._whole else own >> 1)
        leaving, offers, excess, misses = self._walk(tree, entering, stops)
        ending = sample.ends if self._whole else sample.cases_with(tree)
        misses += (ending & ~leaving).bit_count()
        if self._whole:
            offers += leaving.bit_count()
            excess += (leaving & sample.ruled_out[None]).bit_count()
        return Tally(offers, excess, misses)

    def _walk(self, tree: Tree, entering: int, stops: int) -> _Walked:
        """`stops` are the starts of cases, and the ends of all events not parallel to the tree."""
        if not tree.activities:
            return entering, 0, 0, 0
        known = self._known.setdefault(tree, [])
        for entered, stopped, walked in known:
            if entered == entering and stopped == stops:
                return walked
        walked = self._walk_anew(tree, entering, stops)
        # The first are those of the unedited tree, which most edits share.
        known[3:] = [(entering, stops, walked)]
        return walked

    def _walk_anew(self, tree: Tree, entering: int, stops: int) -> _Walked:
        sample, own = self.sample, self.sample.after(tree)
        if tree.label is not None:
            excess = (entering & sample.ruled_out[tree.label]).bit_count()
            misses = (own ^ own & entering << 1).bit_count()
            return sample.since(own, stops), entering.bit_count(), excess, misses
        walks, leaving = [], 0
        if tree.operator == "sequence":
            leaving = entering
            for child in tree.children:
                walks.append(self._walk(child, leaving, stops))
                leaving = walks[-1][0]
        elif tree.operator == "choice":
            for child in tree.children:
                walks.append(self._walk(child, entering, stops))
                leaving |= walks[-1][0]
        elif tree.operator == "parallel":
            inside = sample.since(own, stops)
            leaving = inside | entering
            for child in tree.children:
                its_stops = stops ^ own | sample.after(child)
                waiting = inside & ~sample.since(sample.after(child), its_stops)
                walks.append(self._walk(child, entering | waiting, its_stops))
                leaving &= walks[-1][0]
        else:
            body, way_back = tree.children
            done = self._walk(body, 0, stops)[0]
            again = self._walk(way_back, done, stops)[0]
            walks.append(self._walk(body, entering | again, stops))
            leaving = walks[0][0]
            walks.append(self._walk(way_back, leaving, stops))
        _, offers, excesses, missed = zip(*walks, strict=True)
        return leaving, sum(offers), sum(excesses), sum(missed)
