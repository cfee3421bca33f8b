"""Trying edits on one model: screen them, score the most promising in full, keep what holds."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from patterngen import measure
from patterngen.alignment import explore, is_sound
from patterngen.alignment.aligner import Aligner
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.patterns.oracles import directly_follows
from patterngen.progress import Progress, no_progress
from patterngen.repair.blocks import Blocks
from patterngen.repair.candidates import candidates, probes_for
from patterngen.repair.conditions import NOISE, Flaw, flaw_in_figures, flaw_in_runs, obstacle
from patterngen.repair.edit import Edit, whereabouts
from patterngen.repair.idea import Advice, Idea, merit
from patterngen.repair.language import fingerprint, successions
from patterngen.repair.links import Walker
from patterngen.repair.screening import Probe, rough_precision, share_mended
from patterngen.settings import Matching

# Work is bounded by counts and not by the clock, so that every run gives the same ideas.
_SCREENED = (12, 60)
"""The least and the most edits per finding; the fewer, the more markings the net has."""
_MARKINGS_SCREENED = 40_000
_SIGHTED = 16
_MOST_SCORED = 8
_IDEAS_WANTED = 3
_RUNNER_UP = 0.4
"""Once there is an idea, an edit is scored only if it promises this share of its merit."""
_GROWTH = 16
"""How many times more markings an edit may give a net that has more than a few."""
_FEW_MARKINGS = 4096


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
        self._flaws: dict[Net, Flaw | None] = {}
        self._sightings: dict[Net, Sighting] = {}
        self._results: dict[Net, ModelResult | Flaw] = {}

    def advise(self, finding: Finding, progress: Progress = no_progress) -> Advice:
        """The ideas for one finding, or the reason why there is none."""
        if not finding.loss > 0:
            return Advice(finding, (), "The model fulfils this finding.")
        if self.obstacle is not None:
            return Advice(finding, (), self.obstacle)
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
            elif _loss_in(after, finding) > finding.loss - NOISE:
                flaws[Flaw.USELESS] += 1
            else:
                ideas.append(self._idea(edit, after))
                enough = max(enough, guess * _RUNNER_UP)
        ideas.sort(key=lambda idea: -idea.merit)
        return Advice(finding, tuple(ideas), None if ideas else _reason(flaws))

    def _promising(
        self, probes: list[Probe], flaws: Counter[Flaw], progress: Progress
    ) -> list[tuple[float, Edit]]:
        """The edits that help the probes and keep what they must, by the merit guessed."""
        least, most = _SCREENED
        count = min(max(_MARKINGS_SCREENED // self._markings, least), most)
        helpful = []
        for edit in candidates(probes, self._blocks, self._walker, progress)[:count]:
            progress("Checking edits", None)
            if flaw := self._flaw(edit.net):
                flaws[flaw] += 1
            elif mended := share_mended(Aligner(edit.net), probes, self._log, self.matching):
                helpful.append((mended, edit))
            else:
                flaws[Flaw.USELESS] += 1
        helpful.sort(key=lambda pair: -merit(pair[0], 0, 0, self.net, pair[1].net))
        guesses: dict[bytes, tuple[float, Edit]] = {}
        for mended, edit in helpful[:_SIGHTED]:
            progress("Checking edits", None)
            precision, strays, language = self._sighting(edit.net)
            lost = self._sighting(self.net).precision - precision
            guesses.setdefault(language, (merit(mended, lost, strays, self.net, edit.net), edit))
        return sorted(guesses.values(), key=lambda pair: -pair[0])

    def _flaw(self, net: Net) -> Flaw | None:
        if net not in self._flaws:
            most_markings = max(_GROWTH * self._markings, _FEW_MARKINGS)
            self._flaws[net] = flaw_in_runs(self.net, net, most_markings, sound=self._sound)
        return self._flaws[net]

    def _sighting(self, net: Net) -> Sighting:
        if net not in self._sightings:
            strays = len(successions(net) - self._successions)
            precision = rough_precision(Aligner(net), self._log)
            self._sightings[net] = Sighting(precision, strays, fingerprint(net))
        return self._sightings[net]

    def _result(self, net: Net, progress: Progress) -> ModelResult | Flaw:
        if net not in self._results:
            patterns, budget = self.model.score.patterns, self.model.score.budget
            score = measure.score(
                patterns, net, budget=budget, progress=lambda *_: progress("Scoring an edit", None)
            )
            self._results[net] = Flaw.TOO_HARD
            if score.exact:
                after = measure.summarise(score, self.matching, self.model.name)
                self._results[net] = flaw_in_figures(self.model, after) or after
        return self._results[net]

    def _idea(self, edit: Edit, after: ModelResult) -> Idea:
        description = edit.description
        labels = Counter(t.label for t in self.net.transitions)
        if edit.by_label and any(labels[activity] > 1 for activity in edit.activities):
            description += f" ({whereabouts(self.net, edit.net, brief=True)})"
        _, strays, language = self._sighting(edit.net)
        return Idea(edit.kind, description, edit.activities, self.model, after, strays, language)

    @cached_property
    def _walker(self) -> Walker:
        return Walker(explore(self.net))

    @cached_property
    def _markings(self) -> int:
        return len(explore(self.net).final)

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.net)

    @cached_property
    def _sound(self) -> bool:
        return bool(is_sound(self.net))

    @cached_property
    def _successions(self) -> set[tuple[str, str]]:
        """Those of the model or of the log."""
        seen = directly_follows(self._log, "variants")
        return successions(self.net) | {pair for pair, count in seen.items() if count}


def _loss_in(model: ModelResult, finding: Finding) -> float:
    """What a finding of another model costs this one."""
    asked = finding.kind, finding.activities
    return next(f.loss for f in model.findings if (f.kind, f.activities) == asked)


def _reason(flaws: Counter[Flaw]) -> str:
    total = flaws.total()
    if not total:
        return "None of the kinds of edit fits the net where this finding fails."
    if len(flaws) == 1:
        tried = "The one edit that fits here" if total == 1 else f"Each of the {total} edits tried"
        return f"{tried} {next(iter(flaws)).value}."
    parts = [f"{count} {flaw.value}" for flaw, count in flaws.most_common()]
    return f"Of the {total} edits tried, {', '.join(parts[:-1])} and {parts[-1]}."
