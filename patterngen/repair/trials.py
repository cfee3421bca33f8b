"""Trying edits that widen one model: screen them, score the best in full, keep what holds.

A full score costs far more than a screening, so each stage passes on fewer edits: those that keep
the net's runs, then those that mend the finding's witnesses, then the best by a rough precision.
Only a full score is ever reported.
"""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from patterngen.alignment.aligner import Aligner
from patterngen.alignment.markings import MarkingGraph
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.patterns.oracles import directly_follows
from patterngen.progress import Progress, no_progress
from patterngen.repair.candidates import candidates, probes_for
from patterngen.repair.conditions import (
    Flaw,
    Standard,
    flaw_in_figures,
    flaw_in_runs,
    obstacle,
    reason_of,
    rescored,
    standard_of,
)
from patterngen.repair.edits.blocks import Blocks
from patterngen.repair.edits.edit import Edit, whereabouts
from patterngen.repair.edits.links import Walker
from patterngen.repair.idea import Advice, Idea, best_first, burden_of, merit, share_won
from patterngen.repair.language import fingerprint, successions
from patterngen.repair.screening import Probe, rough_precision, share_mended
from patterngen.settings import Matching

# Work is bounded by counts and not by the clock, so that every run gives the same ideas.
_SCREENED = (12, 60)
"""The least and the most edits per finding; the fewer, the more markings the net has."""
_MARKINGS_SCREENED = 40_000
_SIGHTED = 16
_MOST_SCORED = 8
_IDEAS_WANTED = 3
_RELATED = 2
_RUNNER_UP = 0.3
"""Once there is an idea, an edit is scored only if it promises this share of its merit."""


class Sighting(NamedTuple):
    """What is known of an edited net before it is scored."""

    precision: float
    """Rough."""
    strays: int
    language: bytes


class Trials:
    """The edits tried on one model. It belongs to one thread."""

    def __init__(self, model: ModelResult, matching: Matching) -> None:
        self.model, self.matching = model, matching
        self.net, self._log = model.score.net, model.score.patterns.log
        self.obstacle = obstacle(model)
        self._advice: dict[Finding, Advice] = {}
        self._flaws: dict[Net, Flaw | None] = {}
        self._sightings: dict[Net, Sighting] = {}
        self._results: dict[Net, ModelResult | Flaw] = {}

    def advise(self, finding: Finding, progress: Progress = no_progress) -> Advice:
        """The ideas for one finding, or the reason why there is none."""
        if not finding.loss > 0:
            return Advice(finding, (), "The model fulfils this finding.")
        if self.obstacle is not None:
            return Advice(finding, (), self.obstacle)
        own = self.own_advice(finding, progress)
        # A small finding is often an edge of a larger one, and goes with it.
        larger = self.model.findings[: self.model.findings.index(finding)]
        related = [other for other in larger if set(other.activities) & set(finding.activities)]
        ideas = [*own.ideas]
        for other in related[:_RELATED]:
            best = self.own_advice(other, progress).ideas[:1]
            ideas[:0] = [idea for idea in best if share_won(idea.after, finding)]
        return Advice(finding, best_first(ideas, finding), None) if ideas else own

    def own_advice(self, finding: Finding, progress: Progress) -> Advice:
        """From the edits that the finding's own alignments suggest."""
        if finding not in self._advice:
            self._advice[finding] = self._try_edits(finding, progress)
        return self._advice[finding]

    def _try_edits(self, finding: Finding, progress: Progress) -> Advice:
        probes = probes_for(self.model, finding, self.matching, progress)
        if not probes:
            reason = "Its traces are too long to place an edit by their alignments."
            return Advice(finding, (), reason)
        flaws: Counter[Flaw] = Counter()
        ideas: list[Idea] = []
        enough = 0.0
        for guess, edit in self._promising(probes, flaws, progress)[:_MOST_SCORED]:
            if len(ideas) == _IDEAS_WANTED or guess < enough:
                break
            after = self._result(edit.net, progress)
            if isinstance(after, Flaw):
                flaws[after] += 1
            elif not share_won(after, finding):
                flaws[Flaw.USELESS] += 1
            else:
                ideas.append(self._idea(edit, after))
                enough = max(enough, guess * _RUNNER_UP)
        return Advice(finding, best_first(ideas, finding), None if ideas else reason_of(flaws))

    def _promising(
        self, probes: list[Probe], flaws: Counter[Flaw], progress: Progress
    ) -> list[tuple[float, Edit]]:
        """The edits that help the probes and keep what they must, by the merit guessed."""
        least, most = _SCREENED
        count = min(max(_MARKINGS_SCREENED // len(self._standard[1].final), least), most)
        helpful = []
        for edit in candidates(probes, self._blocks, self._walker, progress)[:count]:
            progress("Checking edits", None)
            if flaw := self._flaw(edit.net):
                flaws[flaw] += 1
            elif mended := share_mended(Aligner(edit.net), probes, self._log, self.matching):
                helpful.append((mended, edit))
            else:
                flaws[Flaw.USELESS] += 1
        helpful.sort(key=lambda pair: -merit(pair[0] ** 2, self._burden(pair[1])))
        guesses: dict[bytes, tuple[float, Edit]] = {}
        for mended, edit in helpful[:_SIGHTED]:
            progress("Checking edits", None)
            precision, strays, language = self._sighting(edit.net)
            lost = self._sighting(self.net).precision - precision
            guesses.setdefault(language, (merit(mended**2, self._burden(edit), lost, strays), edit))
        return sorted(guesses.values(), key=lambda pair: -pair[0])

    def _burden(self, edit: Edit) -> float:
        return burden_of(self.net, edit.net, edit.activities)

    def _flaw(self, net: Net) -> Flaw | None:
        if net not in self._flaws:
            self._flaws[net] = flaw_in_runs(self.net, net, self._standard[0])
        return self._flaws[net]

    def _sighting(self, net: Net) -> Sighting:
        if net not in self._sightings:
            strays = len(successions(net) - self._successions)
            precision = rough_precision(Aligner(net), self._log)
            self._sightings[net] = Sighting(precision, strays, fingerprint(net))
        return self._sightings[net]

    def _result(self, net: Net, progress: Progress) -> ModelResult | Flaw:
        if net not in self._results:
            after = rescored(self.model, net, self.matching, progress)
            flaw = None if isinstance(after, Flaw) else flaw_in_figures(self.model, after)
            self._results[net] = flaw or after
        return self._results[net]

    def _idea(self, edit: Edit, after: ModelResult) -> Idea:
        description = edit.description
        labels = Counter(t.label for t in self.net.transitions)
        if edit.by_label and any(labels[activity] > 1 for activity in edit.activities[:2]):
            description += f" ({whereabouts(self.net, edit.net, edit.activities, brief=True)})"
        _, strays, language = self._sighting(edit.net)
        return Idea(edit.kind, description, edit.activities, self.model, after, strays, language)

    @cached_property
    def _standard(self) -> tuple[Standard, MarkingGraph]:
        return standard_of(self.net)

    @cached_property
    def _walker(self) -> Walker:
        return Walker(self._standard[1])

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.net)

    @cached_property
    def _successions(self) -> set[tuple[str, str]]:
        """Those of the model or of the log."""
        return successions(self.net) | directly_follows(self._log, "variants").keys()
