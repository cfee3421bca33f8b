"""Trying edits on one model: screen them, score the most promising in full, keep what holds."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum
from functools import cached_property

from patterngen import measure
from patterngen.alignment import TooManyMarkings, Unbounded, automaton_of, explore, is_sound
from patterngen.alignment.aligner import Aligner
from patterngen.errors import InputError
from patterngen.measure.results import Finding, ModelResult
from patterngen.net import Net
from patterngen.progress import Progress, no_progress
from patterngen.repair.blocks import Blocks
from patterngen.repair.candidates import candidates, probes_for
from patterngen.repair.conditions import keeps_runs
from patterngen.repair.edit import Edit
from patterngen.repair.idea import Advice, Idea, bulk, merit
from patterngen.repair.links import Walker
from patterngen.repair.screening import Probe, rough_precision, share_mended
from patterngen.settings import Matching

NOISE = 1e-12
"""Figures that differ by less differ by rounding alone."""
_SCREENED = (12, 60)
"""The least and the most edits per finding; the fewer, the more markings the net has."""
_MARKINGS_SCREENED = 40_000
_IDEAS_WANTED = 3
_MOST_SCORED = 8
_GROWTH = 16
"""How many times more markings an edit may give a net."""


class Flaw(Enum):
    """Why an edit is not offered, as the end of a sentence."""

    USELESS = "would not fulfil more of it"
    UNSOUND = "would make the net unsound"
    UNBOUNDED = "would make the net unbounded"
    LOSES_RUNS = "could lose a run that the net has now"
    TOO_HARD = "would make the net too hard to score exactly"
    NO_GAIN = "would not raise generalization overall"
    LESS_FIT = "would lower fitness"


def obstacle(model: ModelResult) -> str | None:
    """Why no edit to this model can be tried, if so."""
    reason = Aligner(model.score.net).obstacle
    if reason is not None:
        return (
            f"{reason} An edit is offered only when it is shown to keep every run and to raise an "
            "exact score, and neither can be shown for this net."
        )
    if not model.exact:
        return (
            "This model's score is an estimate, so the effect of an edit cannot be measured "
            "exactly. A larger time budget may make it exact."
        )
    return None


class Trials:
    """The edits tried on one model. It belongs to one thread."""

    def __init__(self, model: ModelResult, matching: Matching) -> None:
        self.model, self.matching, self.net = model, matching, model.score.net
        self.obstacle = obstacle(model)
        self._flaws: dict[Net, Flaw | None] = {}
        self._precisions: dict[Net, float] = {}
        self._scored: dict[Net, Idea | Flaw] = {}

    def advise(self, finding: Finding, progress: Progress = no_progress) -> Advice:
        """The ideas for one finding, or the reason why there is none."""
        if not finding.loss > 0:
            return Advice(finding, (), "The model fulfils this finding.")
        if self.obstacle is not None:
            return Advice(finding, (), self.obstacle)
        probes = probes_for(self.model, finding, self.matching, progress)
        if not probes:
            reason = "No failing alignment of it could be built, so there is no place for an edit."
            return Advice(finding, (), reason)
        flaws: Counter[Flaw] = Counter()
        ideas: list[Idea] = []
        for edit in self._promising(probes, flaws, progress)[:_MOST_SCORED]:
            outcome = self._score(edit, progress)
            if isinstance(outcome, Flaw):
                flaws[outcome] += 1
            elif loss_in(outcome.after, finding) > finding.loss - NOISE:
                flaws[Flaw.USELESS] += 1
            else:
                ideas.append(outcome)
            if len(ideas) == _IDEAS_WANTED:
                break
        ideas.sort(key=lambda idea: -idea.merit)
        return Advice(finding, tuple(ideas), None if ideas else _reason(flaws))

    def _promising(
        self, probes: list[Probe], flaws: Counter[Flaw], progress: Progress
    ) -> list[Edit]:
        """The edits that help the probes and keep what they must, the likeliest first."""
        ranked = []
        for edit, aligner in self._screened(probes, flaws, progress):
            mended = share_mended(aligner, probes, self.matching)
            if mended:
                lost = self._precision(self.net) - self._precision(edit.net)
                ranked.append((merit(mended, lost, self.net, edit.net), edit))
            else:
                flaws[Flaw.USELESS] += 1
        ranked.sort(key=lambda pair: (-pair[0], bulk(self.net, pair[1].net)))
        languages: dict[object, Edit] = {}
        for _, edit in ranked:
            languages.setdefault(_language(edit.net), edit)
        return list(languages.values())

    def _screened(
        self, probes: list[Probe], flaws: Counter[Flaw], progress: Progress
    ) -> Iterator[tuple[Edit, Aligner]]:
        least, most = _SCREENED
        count = min(max(_MARKINGS_SCREENED // self._markings, least), most)
        for edit in candidates(probes, self._blocks, self._walker, progress)[:count]:
            progress("Checking edits", None)
            if edit.net not in self._flaws:
                self._flaws[edit.net] = self._flaw(edit.net)
            if flaw := self._flaws[edit.net]:
                flaws[flaw] += 1
            else:
                yield edit, Aligner(edit.net)

    def _flaw(self, net: Net) -> Flaw | None:
        try:
            explore(net, max(_GROWTH * self._markings, 4096))
            if self._sound and not is_sound(net):
                return Flaw.UNSOUND
            return None if keeps_runs(self.net, net) and automaton_of(net) else Flaw.LOSES_RUNS
        except Unbounded:
            return Flaw.UNBOUNDED
        except TooManyMarkings:
            return Flaw.TOO_HARD
        except InputError:  # No complete run is left.
            return Flaw.LOSES_RUNS

    def _score(self, edit: Edit, progress: Progress) -> Idea | Flaw:
        if edit.net not in self._scored:
            before = self.model
            score = measure.score(
                before.score.patterns,
                edit.net,
                budget=before.score.budget,
                progress=lambda stage, share: progress("Scoring an edit", None),
            )
            outcome: Idea | Flaw = Flaw.TOO_HARD
            if score.exact:
                after = measure.summarise(score, self.matching, before.name)
                outcome = Idea(edit.kind, edit.description, edit.activities, before, after)
                if outcome.gain < NOISE:
                    outcome = Flaw.NO_GAIN
                elif (after.fitness or 0) < (before.fitness or 0):
                    outcome = Flaw.LESS_FIT
            self._scored[edit.net] = outcome
        return self._scored[edit.net]

    def _precision(self, net: Net) -> float:
        if net not in self._precisions:
            self._precisions[net] = rough_precision(Aligner(net), self.model.score.patterns.log)
        return self._precisions[net]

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


def loss_in(model: ModelResult, finding: Finding) -> float:
    """What a finding of another model costs this one."""
    same = (
        f for f in model.findings if (f.kind, f.activities) == (finding.kind, finding.activities)
    )
    return next(same).loss


def _language(net: Net) -> object:
    """Equal only for nets with the same language."""
    automaton = automaton_of(net)
    return automaton.labels, *(column.tobytes() for column in automaton.states)


def _reason(flaws: Counter[Flaw]) -> str:
    total = flaws.total()
    if not total:
        return "None of the kinds of edit fits the net where this finding fails."
    if len(flaws) == 1:
        tried = "The one edit that fits here" if total == 1 else f"Each of the {total} edits tried"
        return f"{tried} {next(iter(flaws)).value}."
    parts = [f"{count} {flaw.value}" for flaw, count in flaws.most_common()]
    return f"Of the {total} edits tried, {', '.join(parts[:-1])} and {parts[-1]}."
